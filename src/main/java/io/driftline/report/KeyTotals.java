package io.driftline.report;

import java.util.Comparator;

/** The totals of one key, or of all. */
final class KeyTotals {
  static final Comparator<KeyTotals> MOST_ANOMALOUS_FIRST =
      Comparator.<KeyTotals>comparingInt(summary -> summary.alerts > 0 ? 0 : 1)
          .thenComparingDouble(summary -> -summary.worstMiss)
          .thenComparingDouble(summary -> -summary.score)
          .thenComparing(summary -> summary.key);

  static final Comparator<KeyTotals> WIDEST_FIRST =
      Comparator.<KeyTotals>comparingInt(summary -> -summary.breadth)
          .thenComparing(MOST_ANOMALOUS_FIRST);

  // A key's first intervals show its prior, not its behaviour.
  private static final int SETTLING_EVENTS = 5;

  final String key;

  /** Above zero for a series that sums others. */
  int breadth;

  long events;
  long scored;
  long below;
  long above;
  long alerts;

  /** The largest error, in half-widths of its interval. */
  double worstMiss;

  private double score;

  KeyTotals(String key) {
    this.key = key;
  }

  void addInterval(OutputRecord line) {
    if (!line.text("kind").equals("tick")) {
      events++;
    }
    for (int entry = 0; entry < line.size("mean"); entry++) {
      Point point = Point.of(line, entry, events, Double.NaN);
      if (point.scored()) {
        scored++;
        below += point.y() < point.lower() ? 1 : 0;
        above += point.y() > point.upper() ? 1 : 0;
        if (events > SETTLING_EVENTS && Math.abs(point.miss()) > worstMiss) {
          worstMiss = Math.abs(point.miss());
        }
      }
    }
  }

  void addAlert(OutputRecord line) {
    alerts++;
    double size = Math.abs(line.number("score"));
    score += Double.isNaN(size) ? 1 : size;
  }

  void add(KeyTotals other) {
    events += other.events;
    scored += other.scored;
    below += other.below;
    above += other.above;
    alerts += other.alerts;
  }
}
