package io.driftline.io.infer;

import io.driftline.io.infer.EarliestRows.Step;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Tells counts that have a row only when they are not zero from series with ordinary gaps. */
final class AbsentZeros {
  private static final long DAY = 86_400_000;

  /** Fewer gaps are outages. */
  private static final int LEAST_GAPS = 5;

  /** Public holidays alone take up to about this share of working days. */
  private static final double ABSENT_AMONG_SMALL = 0.08;

  /** Where things sell in lots, the least count is not small, so more must be absent. */
  private static final double ABSENT_AMONG_LOTS = 0.3;

  private static final double SMALL_COUNT = 2;

  /** A time of the week is closed if it has this many times fewer rows than the usual one. */
  private static final int CLOSED_RATIO = 5;

  private AbsentZeros() {}

  /** For steps whose values are whole and above zero. */
  static boolean likely(List<Step> steps, long stepMillis) {
    double[] values =
        steps.stream().mapToDouble(Step::value).filter(Double::isFinite).sorted().toArray();
    int gaps = 0;
    long shortest = Long.MAX_VALUE;
    long longest = 0;
    for (int i = 1; i < steps.size(); i++) {
      long absent = steps.get(i).index() - steps.get(i - 1).index() - 1;
      gaps += absent > 0 ? 1 : 0;
      shortest = Math.min(shortest, absent);
      longest = Math.max(longest, absent);
    }
    // Chance spaces rows unevenly. Like gaps are a rhythm that is slower than the step.
    if (gaps < LEAST_GAPS || values.length == 0 || longest <= 2 * shortest) {
      return false;
    }
    long span = steps.get(steps.size() - 1).index() + 1;
    double absent = absentShare(steps, span - longest, cycle(span - longest, stepMillis));
    // The lowest tenth, since one stray small value shows nothing.
    double low = values[values.length / 10];
    boolean lots = stepMillis >= DAY && 3 * low <= values[values.length / 2];
    return low <= SMALL_COUNT ? absent >= ABSENT_AMONG_SMALL : lots && absent >= ABSENT_AMONG_LOTS;
  }

  /** The steps of a week or else a day, if the rows span enough to show when it is closed. */
  private static long cycle(long span, long stepMillis) {
    for (long millis : new long[] {7 * DAY, DAY}) {
      if (millis % stepMillis == 0 && span >= 3 * (millis / stepMillis)) {
        return millis / stepMillis;
      }
    }
    return 1;
  }

  /** The share of steps without a row, apart from those that are closed in nearly every cycle. */
  private static double absentShare(List<Step> steps, long span, long cycle) {
    Map<Long, Integer> rowsByPhase = new HashMap<>();
    steps.forEach(step -> rowsByPhase.merge(step.index() % cycle, 1, Integer::sum));
    double usual = (double) steps.size() / rowsByPhase.size();
    double open =
        rowsByPhase.values().stream()
            .filter(rows -> CLOSED_RATIO * rows >= usual)
            .mapToInt(Integer::intValue)
            .average()
            .orElseThrow();
    return 1 - open * (double) cycle / (double) span;
  }
}
