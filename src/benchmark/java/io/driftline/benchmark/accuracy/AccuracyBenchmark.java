package io.driftline.benchmark.accuracy;

import io.driftline.testing.Data;
import io.driftline.testing.IntervalScores;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/**
 * The auto model with every default, against models fitted in hindsight, and its cost. Each
 * argument names another list of baselines to compare with, in place of all that.
 */
public final class AccuracyBenchmark {
  private static final Path REPORT = Path.of("target/benchmark/accuracy.txt");

  private final StringBuilder report = new StringBuilder();

  private AccuracyBenchmark() {}

  public static void main(String[] arguments) throws IOException {
    AccuracyBenchmark benchmark = new AccuracyBenchmark();
    for (String list : arguments) {
      benchmark.hindsight(Path.of(list));
    }
    if (arguments.length == 0) {
      benchmark.found(Data.findReference("hindsight.csv")).ifPresent(benchmark::hindsight);
      benchmark.found(Data.findSet("nile_minima.csv")).ifPresent(benchmark::nile);

      benchmark.cost();
    }
    Files.createDirectories(REPORT.getParent());
    Files.writeString(REPORT, benchmark.report);
  }

  private Optional<Path> found(Optional<Path> file) {
    if (file.isEmpty()) {
      print("%nSKIPPED a part whose data does not ship with Driftline; set DRIFTLINE_DATA");
    }
    return file;
  }

  private void hindsight(Path list) {
    print("%nOne step ahead, as ratios to a model fitted in hindsight");
    print("%-32s %14s %8s %9s", "series", "interval score", "MAE", "coverage");
    List<Baseline.Comparison> rows = Baseline.read(list).stream().map(Baseline::compare).toList();
    for (Baseline.Comparison row : rows) {
      print(
          "%-32s %14.3f %8.3f %8.1f%%",
          row.name(), row.intervalScore(), row.mae(), 100 * row.coverage());
    }
    print(
        "%-32s %14.3f %8.3f",
        "geometric mean of " + rows.size(),
        geometricMean(rows, Baseline.Comparison::intervalScore),
        geometricMean(rows, Baseline.Comparison::mae));
  }

  private void nile(Path file) {
    Series metres = Series.read(file, "year", "level", "").get(0).scaledBy(0.01);
    IntervalScores scores = metres.run().scores(10, metres.values().length);
    print(
        "%nNile minima in metres, after ten years: RMSE %.3f, MAE %.3f (BYPASS paper: 0.72, 0.54)",
        scores.rmse(), scores.mae());
  }

  private void cost() {
    print("%nCost of one event on one thread: the interval, the alert logic and the update");
    print(
        "%-8s %12s %8s %18s %16s",
        "step", "bytes stored", "CPU µs", "with an estimate", "bytes allocated");
    List<String> steps = List.of("1y", "3mo", "1mo", "1w", "1d", "1h", "5min", "1min");
    // Once over all steps for the compiler's sake.
    steps.forEach(EventCost::of);
    for (String step : steps) {
      EventCost cost = EventCost.of(step);
      print(
          "%-8s %12d %8.1f %18.1f %16d",
          step, cost.stored(), cost.micros(), cost.microsWithEstimate(), cost.allocated());
    }
  }

  private static <T> double geometricMean(List<T> rows, ToDoubleFunction<T> value) {
    return Math.exp(rows.stream().mapToDouble(value).map(Math::log).average().orElse(Double.NaN));
  }

  private void print(String format, Object... values) {
    String line = String.format(Locale.ROOT, format + "%n", values);
    System.out.print(line);
    report.append(line);
  }
}
