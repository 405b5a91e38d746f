package io.driftline.benchmark.aggregate;

import io.driftline.benchmark.pipeline.Fork;
import io.driftline.benchmark.pipeline.ProcessUse;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.apache.flink.util.FileUtils;

/**
 * Ten million raw events of one key through the command line, summed or each learnt. Linux only.
 */
public final class AggregateBenchmark {
  private static final int EVENTS = 10_000_000;

  private AggregateBenchmark() {}

  /** From start to exit, and the most resident memory of the process. */
  public record Cost(double seconds, long peakMegabytes) {}

  public static void main(String[] arguments) throws Exception {
    Path folder = Files.createTempDirectory("driftline-aggregate");
    try {
      writeEvents(folder.resolve("events.csv"));
      measure(List.of("bin/driftline", "--version"));
      Map<String, Cost> costs = new LinkedHashMap<>();
      for (String aggregate : List.of("sum", "p99", "none")) {
        Cost cost = measure(command(folder, aggregate));
        costs.put(aggregate, cost);
        System.out.printf(
            Locale.ROOT,
            "aggregate %s: %.1f s, %,d MB%n",
            aggregate,
            cost.seconds,
            cost.peakMegabytes);
      }
      Fork.save("aggregate.json", costs);
    } finally {
      FileUtils.deleteDirectory(folder.toFile());
    }
  }

  /**
   * Only forecasts are written, which flatters the run that would write a record for each event.
   */
  private static List<String> command(Path folder, String aggregate) {
    List<String> command = new ArrayList<>(List.of("bin/driftline", "run"));
    command.add("--input=" + folder.resolve("events.csv"));
    command.add("--output=" + folder.resolve(aggregate));
    command.addAll(List.of("--time=time", "--key=key", "--response=amount", "--step=1h"));
    command.add("--set=output.streams=[forecasts,alerts]");
    if (!aggregate.equals("none")) {
      command.add("--aggregate=" + aggregate);
    }
    return command;
  }

  private static void writeEvents(Path file) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    Instant start = Instant.parse("2023-01-01T00:00:00Z");
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("key,time,amount\n");
      for (long i = 0; i < EVENTS; i++) {
        out.write("a," + start.plusSeconds(3 * i) + "," + random.nextInt(500, 3500) / 100.0 + "\n");
      }
    }
  }

  private static Cost measure(List<String> command) throws Exception {
    long start = System.nanoTime();
    Process process =
        new ProcessBuilder(command)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    long peak = 0;
    while (!process.waitFor(20, TimeUnit.MILLISECONDS)) {
      peak = Math.max(peak, peakMegabytes(process));
    }
    if (process.exitValue() != 0) {
      throw new IOException(command + " failed");
    }
    return new Cost((System.nanoTime() - start) / 1e9, peak);
  }

  private static long peakMegabytes(Process process) {
    try {
      return ProcessUse.of(process.pid()).peakMegabytes();
    } catch (IOException justEnded) {
      return 0;
    }
  }
}
