package io.driftline.learner;

import io.driftline.Internal;
import java.io.Serializable;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Turns times, in epoch milliseconds, into the steps in which noise, discounts and periods are
 * stated.
 *
 * @param step the length of a step, or null if each event is one step
 */
public record Clock(@Nullable Span step, Mode mode, ZoneId zone) implements Serializable {
  /** Each event is one step, whatever its time. */
  public static final Clock EVENT = new Clock(null, Mode.GRID, ZoneOffset.UTC);

  private static final long HOUR = 3_600_000;
  private static final long DAY = 24 * HOUR;
  // The epoch fell on a Thursday, and weeks start on Monday.
  private static final long MONDAY_BEFORE_EPOCH = -3 * DAY;

  /** Whether times are floored to whole steps. */
  public enum Mode {
    GRID,
    CONTINUOUS
  }

  public Clock {
    if (step != null && step.amount() == 0) {
      throw new IllegalArgumentException("a step must be longer than zero");
    }
    if (step == null && mode == Mode.CONTINUOUS) {
      throw new IllegalArgumentException("continuous mode needs a length of time as its step");
    }
    zone = zone.normalized();
  }

  /** Whole steps of the calendar in UTC, such as {@code grid("1d")}. */
  public static Clock grid(String step) {
    return new Clock(Span.parse(step), Mode.GRID, ZoneOffset.UTC);
  }

  /** The steps that elapse between two times; negative if {@code to} is in an earlier step. */
  public double steps(long from, long to) {
    if (step == null) {
      return 1;
    }
    if (mode == Mode.CONTINUOUS && step.months() == 0) {
      return (double) (to - from) / step.millis();
    }
    if (mode == Mode.GRID && step.millis() <= HOUR && !(zone instanceof ZoneOffset)) {
      // The hour that daylight saving repeats or skips must count as it really passed.
      return Math.rint((double) (floor(to) - floor(from)) / step.millis());
    }
    return localSteps(from, to);
  }

  /** The steps between two times on the local wall clock, which seasons follow. */
  public double localSteps(long from, long to) {
    if (step == null) {
      return 1;
    }
    if (mode == Mode.GRID) {
      return (double) (index(step, to) - index(step, from));
    }
    return step.months() == 0
        ? (double) (local(to) - local(from)) / step.millis()
        : (months(to) - months(from)) / step.months();
  }

  /** The steps on the local wall clock since 1970 began, or since the Monday before for weeks. */
  @Internal
  public double position(long time) {
    Span span = Objects.requireNonNull(step);
    if (mode == Mode.GRID) {
      return (double) index(span, time);
    }
    return span.months() == 0
        ? (double) (local(time) - origin(span)) / span.millis()
        : months(time) / span.months();
  }

  /** The start of the step that holds this time; the time itself unless steps form a grid. */
  public long floor(long time) {
    if (step == null || mode == Mode.CONTINUOUS) {
      return time;
    }
    long index = index(step, time);
    if (step.months() > 0) {
      return LocalDate.EPOCH
          .plusMonths(index * step.months())
          .atStartOfDay(zone)
          .toInstant()
          .toEpochMilli();
    }
    long start = origin(step) + index * step.millis();
    if (step.millis() <= HOUR || zone instanceof ZoneOffset) {
      return time - (local(time) - start);
    }
    return LocalDateTime.ofInstant(Instant.ofEpochMilli(start), ZoneOffset.UTC)
        .atZone(zone)
        .toInstant()
        .toEpochMilli();
  }

  /** The start of the step that comes {@code count} steps after the one holding this time. */
  public long stepsAfter(long time, long count) {
    if (step == null) {
      return time;
    }
    long later = step.addTo(floor(time), count, zone);
    boolean mayMissGrid = mode == Mode.GRID && step.millis() > HOUR && step.millis() < DAY;
    return mayMissGrid ? floor(later + step.millis() / 2) : later;
  }

  private long index(Span span, long time) {
    return span.months() > 0
        ? Math.floorDiv(Months.of(Math.floorDiv(local(time), DAY)), span.months())
        : Math.floorDiv(local(time) - origin(span), span.millis());
  }

  private static long origin(Span span) {
    return span.unit() == Span.Unit.WEEK ? MONDAY_BEFORE_EPOCH : 0;
  }

  private double months(long time) {
    long local = local(time);
    long month = Months.of(Math.floorDiv(local, DAY));
    long first = Months.firstDay(month);
    double part =
        (double) (local - first * DAY) / (double) ((Months.firstDay(month + 1) - first) * DAY);
    return Math.min(part, 1 - 1e-9) + (double) month;
  }

  private long local(long time) {
    ZoneOffset offset =
        zone instanceof ZoneOffset fixed
            ? fixed
            : zone.getRules().getOffset(Instant.ofEpochMilli(time));
    return time + 1000L * offset.getTotalSeconds();
  }
}
