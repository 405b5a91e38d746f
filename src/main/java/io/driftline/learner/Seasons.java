package io.driftline.learner;

import io.driftline.Internal;
import java.util.ArrayList;
import java.util.List;

/** The seasons that the calendar suggests for a clock. */
@Internal
public final class Seasons {
  private static final double HOUR = 3_600_000;
  private static final double DAY = 24 * HOUR;
  private static final double WEEK = 7 * DAY;
  private static final double YEAR = 365.25 * DAY;

  private Seasons() {}

  /**
   * The default periods in steps, shortest first: the day and the week for steps under a day, the
   * week and the year for days, and the year for longer steps. A period needs at least two steps.
   */
  public static List<Double> of(Clock clock) {
    Span step = clock.step();
    if (step == null) {
      return List.of();
    }
    if (step.months() > 0) {
      return step.months() <= 6 ? List.of(12.0 / step.months()) : List.of();
    }
    List<Double> periods = new ArrayList<>();
    for (double cycle : step.millis() < DAY ? List.of(DAY, WEEK) : List.of(WEEK, YEAR)) {
      if (cycle >= 2 * step.millis()) {
        // Rounded so that a job file can state it exactly.
        periods.add(Math.rint(1e4 * cycle / step.millis()) / 1e4);
      }
    }
    return List.copyOf(periods);
  }
}
