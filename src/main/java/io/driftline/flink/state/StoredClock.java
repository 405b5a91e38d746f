package io.driftline.flink.state;

import io.driftline.learner.Clock;
import io.driftline.learner.OpenDays;
import io.driftline.learner.Span;
import java.io.Serializable;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The clock under which a state was learnt, as savepoints and exports state it.
 *
 * @param step written alike for equal lengths: slopes and periods are counted in it
 * @param mode null, as the zone is, where each event is a step or 0.1.0 stored the state
 * @param origin a time on the wall clock; null if the steps are those of a clock without one
 * @param days the open ones, with commas between them; null if all are
 */
public record StoredClock(
    String step,
    @Nullable String mode,
    @Nullable String zone,
    @Nullable String origin,
    @Nullable String days)
    implements Serializable {
  /** A clock with no origin, which is open every day. */
  public StoredClock(String step, @Nullable String mode, @Nullable String zone) {
    this(step, mode, zone, null, null);
  }

  static StoredClock of(Clock clock) {
    Span step = clock.step();
    return step == null
        ? new StoredClock("event", null, null)
        : new StoredClock(
            describe(step),
            clock.mode().name().toLowerCase(Locale.ROOT),
            name(clock.zone()),
            clock.hasGridOf(null) ? null : String.valueOf(clock.origin()),
            clock.hasClosedDays() ? String.join(", ", OpenDays.names(clock.days())) : null);
  }

  /** A change that would shift the seasons, in words; null if none is known. */
  public @Nullable String calendarChangeFrom(StoredClock earlier) {
    if (zone != null && earlier.zone != null && !keepTheSameTime(zone, earlier.zone)) {
      return "clock.zone was " + earlier.zone + " and is now " + zone;
    }
    if (mode != null && earlier.mode != null && !mode.equals(earlier.mode)) {
      return "clock.mode was " + earlier.mode + " and is now " + mode;
    }
    if (!hasGridOf(earlier.origin)) {
      return "clock.origin was "
          + Objects.toString(earlier.origin, "the default")
          + " and is now "
          + Objects.toString(origin, "the default");
    }
    if (!Objects.equals(days, earlier.days)) {
      return "clock.days was "
          + Objects.toString(earlier.days, "every day")
          + " and is now "
          + Objects.toString(days, "every day");
    }
    return null;
  }

  private boolean hasGridOf(@Nullable String other) {
    if (origin == null || other == null) {
      return Objects.equals(origin, other);
    }
    try {
      return Clock.grid(step)
          .withOrigin(LocalDateTime.parse(origin))
          .hasGridOf(LocalDateTime.parse(other));
    } catch (DateTimeException editedInAnExport) {
      return false;
    }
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
