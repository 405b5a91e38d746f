package io.driftline.flink.state;

import io.driftline.learner.Clock;
import io.driftline.learner.Span;
import java.io.Serializable;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The clock under which a state was learnt, as savepoints and exports state it.
 *
 * @param step written alike for equal lengths: slopes and periods are counted in it
 * @param mode null, as the zone is, where each event is a step or 0.1.0 stored the state
 */
public record StoredClock(String step, @Nullable String mode, @Nullable String zone)
    implements Serializable {
  static StoredClock of(Clock clock) {
    Span step = clock.step();
    return step == null
        ? new StoredClock("event", null, null)
        : new StoredClock(
            describe(step), clock.mode().name().toLowerCase(Locale.ROOT), name(clock.zone()));
  }

  /** A change that would shift the seasons, in words; null if none is known. */
  public @Nullable String calendarChangeFrom(StoredClock earlier) {
    if (zone != null && earlier.zone != null && !keepTheSameTime(zone, earlier.zone)) {
      return "clock.zone was " + earlier.zone + " and is now " + zone;
    }
    if (mode != null && earlier.mode != null && !mode.equals(earlier.mode)) {
      return "clock.mode was " + earlier.mode + " and is now " + mode;
    }
    return null;
  }

  private static boolean keepTheSameTime(String zone, String other) {
    try {
      return ZoneId.of(zone).getRules().equals(ZoneId.of(other).getRules());
    } catch (DateTimeException unknownToThisJava) {
      return false;
    }
  }

  private static String name(ZoneId zone) {
    return zone.getId().equals("Z") ? "UTC" : zone.getId();
  }

  private static String describe(Span step) {
    for (Span.Unit unit :
        List.of(
            Span.Unit.YEAR,
            Span.Unit.MONTH,
            Span.Unit.DAY,
            Span.Unit.HOUR,
            Span.Unit.MINUTE,
            Span.Unit.SECOND)) {
      Span one = new Span(1, unit);
      if ((one.months() > 0) == (step.months() > 0) && step.millis() % one.millis() == 0) {
        return new Span(step.millis() / one.millis(), unit).toString();
      }
    }
    return step.toString();
  }
}
