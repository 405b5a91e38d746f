package io.driftline.benchmark.kernel;

import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.results.RunResult;

/**
 * The nanoseconds of one step.
 *
 * @param size k, or 0 where it does not apply
 * @param bytes allocated in a step; null if it was not measured
 */
record Timing(
    String filter,
    String family,
    int size,
    boolean interval,
    double median,
    double min,
    double max,
    Double bytes) {
  static final String HEADER =
      "filter           family      k  interval      ns/step  (range)                bytes/step";

  static Timing of(RunResult result) {
    BenchmarkParams run = result.getParams();
    String filter = run.getBenchmark().substring(run.getBenchmark().lastIndexOf('.') + 1);
    String size = run.getParam("size");
    return of(
        filter,
        Objects.requireNonNullElse(run.getParam("family"), size == null ? "" : "gaussian"),
        size == null ? 0 : Integer.parseInt(size),
        filter.startsWith("textbook") || Boolean.parseBoolean(run.getParam("interval")),
        result.getAggregatedResult().getIterationResults().stream()
            .mapToDouble(iteration -> iteration.getPrimaryResult().getScore())
            .toArray(),
        result.getSecondaryResults().get("gc.alloc.rate.norm").getScore());
  }

  static Timing of(
      String filter, String family, int size, boolean interval, double[] times, Double bytes) {
    double[] sorted = Arrays.stream(times).sorted().toArray();
    int n = sorted.length;
    double median = (sorted[(n - 1) / 2] + sorted[n / 2]) / 2;
    return new Timing(filter, family, size, interval, median, sorted[0], sorted[n - 1], bytes);
  }

  String line() {
    return String.format(
        Locale.ROOT,
        "%-16s %-9s %3s  %-8s %,12.0f  %-24s %8s",
        filter,
        family,
        size == 0 ? "" : size,
        interval ? "yes" : "no",
        median,
        String.format(Locale.ROOT, "(%,.0f to %,.0f)", min, max),
        bytes == null ? "" : String.format(Locale.ROOT, "%,.0f", bytes));
  }
}
