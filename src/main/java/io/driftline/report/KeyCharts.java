package io.driftline.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.ToDoubleFunction;

/** All that the page draws for one key, in bounded space. Alerts must be added before intervals. */
final class KeyCharts {
  private static final int MAX_RESPONSES = 8;
  private static final int MAX_ALERTS = 100;

  private static final class Incident {
    final String kind;
    final String direction;
    final String reason;
    final double time;
    final double score;
    final double expected;
    final double observed;
    double position = Double.NaN;
    int entry;

    Incident(OutputRecord line) {
      kind = line.text("kind");
      direction = line.text("direction");
      reason = line.text("reason");
      time = line.time();
      score = line.number("score");
      expected = line.number("expected");
      observed = line.number("observed");
    }
  }

  private final int points;
  private final CoefficientPaths coefficients;
  private final BanditCharts arms = new BanditCharts();
  private final List<ResponseChart> responses = new ArrayList<>();
  private final PriorityQueue<Incident> alerts =
      new PriorityQueue<>(Comparator.comparingDouble(alert -> Math.abs(alert.score)));
  private int entries;
  private long intervals;
  private double earliest = Double.POSITIVE_INFINITY;
  private double latest = Double.NEGATIVE_INFINITY;

  KeyCharts(int points, int coefficientPoints) {
    this.points = points;
    coefficients = new CoefficientPaths(coefficientPoints);
  }

  void addAlert(OutputRecord line) {
    alerts.add(new Incident(line));
    if (alerts.size() > MAX_ALERTS) {
      alerts.poll();
    }
  }

  void addInterval(OutputRecord line) {
    double time = line.time();
    earliest = Math.min(earliest, time);
    latest = Math.max(latest, time);
    intervals++;
    arms.addInterval(line, open(line));
    for (int entry = 0; entry < open(line); entry++) {
      Point point = Point.of(line, entry, intervals, time);
      responses.get(entry).addInterval(point);
      place(point, entry);
    }
  }

  // An alert names neither its row nor its entry, but it repeats their numbers.
  private void place(Point point, int entry) {
    for (Incident alert : alerts) {
      if (alert.observed == point.y() && alert.expected == point.mean()) {
        alert.position = (double) point.position();
        alert.entry = entry;
      }
    }
  }

  void addForecast(OutputRecord line) {
    for (int entry = 0; entry < open(line); entry++) {
      responses
          .get(entry)
          .addForecast(Point.of(line, entry, (long) line.number("horizon"), line.time()));
    }
  }

  void addDecision(OutputRecord line) {
    arms.addDecision(line);
  }

  void addEstimate(OutputRecord line) {
    coefficients.add(line);
  }

  /** Makes a chart for each of the record's entries that is shown, and returns their number. */
  private int open(OutputRecord line) {
    entries = Math.max(entries, line.size("mean"));
    int shown = Math.min(MAX_RESPONSES, line.size("mean"));
    while (responses.size() < shown) {
      responses.add(new ResponseChart(Math.max(2, points / shown)));
    }
    return shown;
  }

  Map<String, Object> data() {
    // One record without a time makes both ends NaN.
    boolean timed = Double.isFinite(latest) && (latest > earliest || intervals == 1);
    ToDoubleFunction<Point> axis = point -> timed ? point.time() : (double) point.position();
    List<Incident> incidents = new ArrayList<>(alerts);
    incidents.sort(
        Comparator.<Incident>comparingDouble(alert -> alert.time)
            .thenComparingDouble(alert -> alert.position));
    return Map.of(
        "timed", timed,
        "entries", entries,
        "responses", responses.stream().map(response -> response.data(axis)).toList(),
        "arms", arms.data(),
        "coefficients", coefficients.data(),
        "alerts", incidents.stream().map(KeyCharts::row).toList());
  }

  private static Object row(Incident alert) {
    return Arrays.asList(
        Digits.exact(alert.time),
        Digits.exact(alert.position),
        alert.entry,
        alert.kind,
        alert.direction,
        Digits.significant(alert.score, 4),
        Digits.exact(alert.expected),
        Digits.exact(alert.observed),
        alert.reason);
  }
}
