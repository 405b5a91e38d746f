package io.driftline.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/** What the page shows of one entry of a key's response: series, forecast and calibration. */
final class ResponseChart {
  // Bins of a quarter of the half-width, so that the interval's ends fall between bins.
  private static final int BINS_PER_SIDE = 4;
  private static final int BINS = 4 * BINS_PER_SIDE + 2;
  private static final int COVERAGE_RUNS = 24;
  private static final int MAX_HORIZON = 400;

  /** The lowest and highest observation of a run, which is what keeps a spike in sight. */
  private record Extremes(Point low, Point high) {
    Extremes merge(Extremes next) {
      boolean empty = Double.isNaN(low.y());
      return new Extremes(
          empty || next.low.y() < low.y() ? next.low : low,
          (empty && !Double.isNaN(next.high.y())) || next.high.y() > high.y() ? next.high : high);
    }
  }

  private record Coverage(Point last, long inside, long count) {
    Coverage merge(Coverage next) {
      return new Coverage(next.last, inside + next.inside, count + next.count);
    }
  }

  private final Thinned<Extremes> series;
  private final Thinned<Coverage> coverage = new Thinned<>(COVERAGE_RUNS, Coverage::merge);
  private final Map<Long, Point> forecast = new TreeMap<>();
  private final long[] histogram = new long[BINS];
  private double meanError;
  private long errors;

  ResponseChart(int points) {
    series = new Thinned<>(points, Extremes::merge);
  }

  void addInterval(Point point) {
    series.add(new Extremes(point, point));
    if (point.scored()) {
      coverage.add(new Coverage(point, point.inside() ? 1 : 0, 1));
      histogram[bin(point)]++;
    }
    double error = Math.abs(point.y() - point.mean());
    if (Double.isFinite(error)) {
      meanError += (error - meanError) / (double) ++errors;
    }
  }

  /** Keeps the latest forecast for each horizon, which is the point's position. */
  void addForecast(Point point) {
    if (point.position() <= MAX_HORIZON) {
      forecast.merge(point.position(), point, (old, next) -> next.time() < old.time() ? old : next);
    }
  }

  private static int bin(Point point) {
    double miss = point.miss();
    // An observation on an end of its interval is inside it.
    int outward =
        (int) Math.min(BINS / 2.0, Math.max(1, Math.ceil(Math.abs(miss) * BINS_PER_SIDE)));
    return miss < 0 ? BINS / 2 - outward : BINS / 2 - 1 + outward;
  }

  Map<String, Object> data(ToDoubleFunction<Point> axis) {
    List<Point> points = new ArrayList<>();
    for (Extremes run : series.runs()) {
      points.add(run.low());
      if (run.high().position() != run.low().position()) {
        points.add(run.high());
      }
    }
    points.sort(Comparator.comparingDouble(axis).thenComparingLong(Point::position));
    List<Coverage> runs = coverage.evenRuns(Coverage::count);
    runs.sort(Comparator.comparingDouble(run -> axis.applyAsDouble(run.last())));
    return Map.of(
        "stride", series.stride(),
        "series", columns(points, axis),
        "forecast", columns(List.copyOf(forecast.values()), Point::time),
        "histogram", histogram,
        "meanError", errors == 0 ? "" : meanError,
        "coverageStride", coverage.stride(),
        "coverage",
            List.of(
                Digits.exactColumn(runs, run -> axis.applyAsDouble(run.last())),
                Digits.column(
                    runs, run -> Digits.significant(100.0 * run.inside() / run.count(), 4))));
  }

  private static Map<String, Object> columns(List<Point> points, ToDoubleFunction<Point> axis) {
    return Map.of(
        "x", Digits.exactColumn(points, axis),
        "y", Digits.exactColumn(points, Point::y),
        "mean", Digits.column(points, at -> Digits.within(at.mean(), at.upper() - at.lower())),
        "lower", Digits.column(points, at -> Digits.within(at.lower(), at.upper() - at.lower())),
        "upper", Digits.column(points, at -> Digits.within(at.upper(), at.upper() - at.lower())));
  }
}
