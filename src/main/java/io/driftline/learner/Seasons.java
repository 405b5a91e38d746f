package io.driftline.learner;

import io.driftline.Internal;
import java.math.BigDecimal;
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
   * week and the year for days, and the year for longer steps. A period needs at least two steps,
   * and closed days are not counted.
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
      double open = cycle == DAY ? cycle : cycle * clock.days().size() / OpenDays.ALL.size();
      if (open >= 2 * step.millis()) {
        // Rounded so that a job file can state it exactly.
        periods.add(Math.rint(1e4 * open / step.millis()) / 1e4);
      }
    }
    return List.copyOf(periods);
  }

  /** Refuses a period that is the week or the year only if closed days are counted. */
  public static double requireOpenSteps(double period, Clock clock) {
    Span step = clock.step();
    if (step == null || !clock.hasClosedDays() || of(clock).contains(period)) {
      return period;
    }
    double length = period * step.millis();
    if (length == WEEK || Math.abs(length - YEAR) < DAY) {
      throw new IllegalArgumentException(
          "closed days are no steps, so with clock.days a %s lasts %s steps"
              .formatted(
                  length == WEEK ? "week" : "year",
                  BigDecimal.valueOf(Math.rint(1e4 * period * clock.openShare()) / 1e4)
                      .stripTrailingZeros()
                      .toPlainString()));
    }
    return period;
  }
}
