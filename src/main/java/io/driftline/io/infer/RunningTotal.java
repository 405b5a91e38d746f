package io.driftline.io.infer;

import java.util.Arrays;

/**
 * Tells a counter from a series that merely grows. Both only rise. A counter also starts from
 * nothing, is reset, or never falls although it is read often.
 */
final class RunningTotal {
  /** Fewer rises in a row happen by chance. */
  static final int LEAST_RISES = 20;

  private static final long DAY = 86_400_000;

  /** A total for the year to date is reset in one month of twelve. */
  private static final double MOST_RESETS = 0.1;

  /** A total may be corrected now and then. */
  private static final double MOST_CORRECTIONS = 0.01;

  /** Successive increases of a count differ by at least this share of their size. */
  private static final double ROUGH = 0.1;

  /** A daily counter has gathered its total in some years; a population would need a century. */
  private static final double MOST_DAYS_GATHERED = 5000;

  private static final double MOST_STEPS_FROM_NOTHING = 3;

  private RunningTotal() {}

  /**
   * Judges values that are in order.
   *
   * @param stepMillis zero if the steps have no known length
   */
  static boolean likely(double[] values, long stepMillis) {
    double[] increases = new double[values.length];
    int count = 0;
    int rises = 0;
    int resets = 0;
    for (int i = 1; i < values.length; i++) {
      if (values[i] >= values[i - 1]) {
        increases[count++] = values[i] - values[i - 1];
        rises += values[i] > values[i - 1] ? 1 : 0;
      } else if (values[i] <= values[i - 1] / 2) {
        resets++;
      }
    }
    int corrections = values.length - 1 - count - resets;
    if (rises < LEAST_RISES
        || resets > MOST_RESETS * rises
        || corrections > MOST_CORRECTIONS * rises
        || Arrays.stream(values).anyMatch(value -> value < 0)) {
      return false;
    }
    if (resets > 0 || (stepMillis > 0 && stepMillis < DAY)) {
      return true;
    }
    // The first increases, since those of exponential growth soon dwarf its start.
    double early = Arrays.stream(increases, 0, LEAST_RISES / 2).average().orElseThrow();
    boolean fromNothing = values[0] <= MOST_STEPS_FROM_NOTHING * early;
    boolean rough = isRough(Arrays.copyOf(increases, count));
    return stepMillis == DAY
        ? fromNothing || (rough && values[0] <= MOST_DAYS_GATHERED * early)
        : fromNothing && rough;
  }

  private static boolean isRough(double[] increases) {
    double changes = 0;
    for (int i = 1; i < increases.length; i++) {
      changes += Math.abs(increases[i] - increases[i - 1]);
    }
    return changes >= ROUGH * Arrays.stream(increases).sum();
  }
}
