package io.driftline.benchmark.pooling;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.apache.flink.util.FileUtils;

/** The command line on a CSV file of hourly keys, from start to exit, pooled and alone in turns. */
final class PoolingSpeed {
  private static final String JOB =
      """
      input: {file: input.csv, key: [item, place], time: time}
      clock: {step: 1h}
      model: {response: {field: y}%s}
      monitor: {horizon: 24}
      output: {streams: [intervals, alerts]}
      """;

  private PoolingSpeed() {}

  static void report(int rounds) throws IOException, InterruptedException {
    // The launcher builds first if it must, which is not to be timed.
    new ProcessBuilder("bin/driftline", "--version").inheritIO().start().waitFor();
    Path folder = Files.createTempDirectory("driftline-pooling");
    try {
      compare(folder, 2_000, 500, rounds);
      compare(folder, 100_000, 6, rounds);
    } finally {
      FileUtils.deleteDirectory(folder.toFile());
    }
  }

  private static void compare(Path folder, int keys, int hours, int rounds)
      throws IOException, InterruptedException {
    write(folder.resolve("input.csv"), keys, hours);
    String[] names = {"alone", "one group", "groups of 10"};
    String[] pools = {"", ", pool: {by: []}", ", pool: {by: [item]}"};
    double[][] seconds = new double[pools.length][rounds];
    double[][] busy = new double[pools.length][rounds];
    for (int round = 0; round < rounds; round++) {
      for (int i = 0; i < pools.length; i++) {
        double[] times = run(folder, JOB.formatted(pools[i]));
        seconds[i][round] = times[0];
        busy[i][round] = times[1] + times[2];
      }
    }
    for (int i = 0; i < pools.length; i++) {
      Arrays.sort(seconds[i]);
      Arrays.sort(busy[i]);
      System.out.printf(
          Locale.ROOT,
          "%,d keys, %,d hours, %s: %,.0f events a second, %.2f of alone (%.1f to %.1f s); by CPU time %.2f%n",
          keys,
          hours,
          names[i],
          (double) keys * hours / seconds[i][rounds / 2],
          seconds[0][rounds / 2] / seconds[i][rounds / 2],
          seconds[i][0],
          seconds[i][rounds - 1],
          busy[0][rounds / 2] / busy[i][rounds / 2]);
    }
  }

  private static void write(Path file, int keys, int hours) throws IOException {
    Random random = new Random(1);
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("item,place,time,y\n");
      for (int hour = 0; hour < hours; hour++) {
        String time = Instant.parse("2024-01-01T00:00:00Z").plusSeconds(3600L * hour).toString();
        double shape = 1 + 0.4 * Math.sin(2 * Math.PI * hour / 24);
        for (int key = 0; key < keys; key++) {
          long y = Math.round((100 + key % 997) * (shape + 0.05 * random.nextGaussian()));
          out.write(key / 10 + "," + key % 10 + "," + time + "," + y + "\n");
        }
      }
    }
  }

  /** The seconds that passed, and those of CPU time in the process and in the system. */
  private static double[] run(Path folder, String jobFile)
      throws IOException, InterruptedException {
    Path job = Files.writeString(folder.resolve("job.yaml"), jobFile);
    Path output = folder.resolve("output");
    Path log = folder.resolve("log");
    FileUtils.deleteDirectory(output.toFile());
    String timed = "TIMEFORMAT='%R %U %S'; time bin/driftline run \"$0\" --output \"$1\"";
    int exit =
        new ProcessBuilder("bash", "-c", timed, job.toString(), output.toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start()
            .waitFor();
    if (exit != 0) {
      throw new IllegalStateException(Files.readString(log));
    }
    List<String> lines = Files.readAllLines(log);
    return Arrays.stream(lines.get(lines.size() - 1).replace(',', '.').split(" "))
        .mapToDouble(Double::parseDouble)
        .toArray();
  }
}
