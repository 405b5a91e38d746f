package io.driftline.learner;

import io.driftline.Internal;
import java.util.Objects;

/** Measures lengths of time that stand still on a clock's closed days, as a silence does. */
@Internal
public final class OpenTime {
  private OpenTime() {}

  /** The open milliseconds from one time to a later one. */
  public static long between(Clock clock, long from, long to) {
    return clock.hasClosedDays()
        ? Math.round(clock.steps(from, to)) * step(clock)
            + intoStep(clock, to)
            - intoStep(clock, from)
        : to - from;
  }

  /**
   * The time that lies {@code count} spans later. Weeks and months are those of the calendar, and
   * one that ends on a closed day lasts until the next open step.
   */
  public static long after(Clock clock, long time, Span span, long count) {
    if (!clock.hasClosedDays() || count == 0) {
      return span.addTo(time, count, clock.zone());
    }
    if (span.months() > 0 || span.unit() == Span.Unit.WEEK) {
      long later = span.addTo(time, count, clock.zone());
      return clock.isOpen(later) ? later : clock.stepsAfter(later, 1);
    }
    long ahead = intoStep(clock, time) + count * span.millis();
    long start = clock.stepsAfter(time, ahead / step(clock));
    return Math.min(start + ahead % step(clock), clock.end(start) - 1);
  }

  /** A closed time counts as the end of the last open step. */
  private static long intoStep(Clock clock, long time) {
    return clock.isOpen(time) ? Math.min(time - clock.floor(time), step(clock)) : step(clock);
  }

  private static long step(Clock clock) {
    return Objects.requireNonNull(clock.step()).millis();
  }
}
