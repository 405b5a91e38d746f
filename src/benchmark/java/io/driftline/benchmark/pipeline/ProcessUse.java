package io.driftline.benchmark.pipeline;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** What Linux has counted for a process. */
public record ProcessUse(long bytesWritten, long peakMegabytes) {
  public static ProcessUse of(long pid) throws IOException {
    return new ProcessUse(field(pid, "io", "write_bytes:"), field(pid, "status", "VmHWM:") >> 10);
  }

  /** The seconds that the process's optimising compiler has worked for. */
  public static double compilerSeconds(long pid) throws IOException {
    long nanos = 0;
    try (var threads = Files.newDirectoryStream(Path.of("/proc", Long.toString(pid), "task"))) {
      for (Path thread : threads) {
        try {
          if (Files.readString(thread.resolve("comm")).startsWith("C2 Compiler")) {
            nanos += Long.parseLong(Files.readString(thread.resolve("schedstat")).split(" ")[0]);
          }
        } catch (IOException ended) {
          // Flink starts and ends threads at each checkpoint.
        }
      }
    }
    return nanos / 1e9;
  }

  private static long field(long pid, String file, String name) throws IOException {
    return Files.readAllLines(Path.of("/proc", Long.toString(pid), file)).stream()
        .filter(line -> line.startsWith(name))
        .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
        .sum();
  }
}
