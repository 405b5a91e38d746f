package io.driftline.benchmark.defaults;

import io.driftline.testing.JavaProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.flink.util.FileUtils;

/** One command on a CSV file, from start to exit, writing the default streams. */
final class FileRun {
  private static final String JOB =
      """
      input: {file: rows.csv, key: key, time: time}
      clock: {step: 1h}
      model: {type: auto, response: {field: value}}
      """;

  /** If it was stopped early, {@code seconds} is less than it needs. */
  record Result(double seconds, boolean finished) implements Measured {
    @Override
    public double speed() {
      return 1 / seconds;
    }

    @Override
    public boolean wasCutShort() {
      return !finished;
    }

    @Override
    public String toString() {
      return String.format(Locale.ROOT, finished ? "%.1f s" : "stopped after %.1f s", seconds);
    }
  }

  private FileRun() {}

  /** Writes the input and its job file. */
  static void prepare(Path folder, Fleet fleet) throws IOException {
    fleet.writeCsv(folder.resolve("rows.csv"));
    Files.writeString(folder.resolve("job.yaml"), JOB);
  }

  static Result measure(Contender contender, Path folder, Fleet fleet, Duration limit)
      throws Exception {
    Path work = Files.createDirectory(folder.resolve("work"));
    Path log = work.resolve("log");
    ProcessBuilder command =
        new ProcessBuilder(
            JavaProcess.JAVA,
            "-Xmx1600m",
            "-Djava.io.tmpdir=" + work,
            "-jar",
            contender.checkout().resolve("target/driftline.jar").toString(),
            "run",
            folder.resolve("job.yaml").toString(),
            "--output=" + work.resolve("out"),
            "--checkpoints=" + work.resolve("checkpoints"),
            "-Dparallelism.default=" + DefaultBenchmark.PARALLELISM);
    long start = System.nanoTime();
    Process process = command.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      boolean finished = process.waitFor(limit.toMillis(), TimeUnit.MILLISECONDS);
      if (finished && process.exitValue() != 0) {
        throw new IOException(Files.readString(log));
      }
      Result result = new Result((System.nanoTime() - start) / 1e9, finished);
      if (finished) {
        requireLines(work.resolve("out/intervals.jsonl"), fleet.events());
      }
      return result;
    } finally {
      process.destroyForcibly().waitFor();
      FileUtils.deleteDirectory(work.toFile());
    }
  }

  private static void requireLines(Path file, long expected) throws IOException {
    try (Stream<String> lines = Files.lines(file)) {
      long count = lines.count();
      if (count != expected) {
        throw new IOException("It wrote " + count + " intervals for " + expected + " events.");
      }
    }
  }
}
