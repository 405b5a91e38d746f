package io.driftline.learner;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the steps of a wall clock, whose times are milliseconds since 1970 with no zone. An
 * origin delays the steps by less than one, so a step's number still tells its place in the year.
 */
final class WallGrid {
  static final long DAY = 86_400_000;
  // The epoch fell on a Thursday, and weeks start on Monday.
  private static final long MONDAY_BEFORE_EPOCH = -3 * DAY;
  private static final int LONGEST_MONTH = 31;

  private WallGrid() {}

  /** The number of the step that holds a time. */
  static long index(Span step, @Nullable LocalDateTime origin, long local) {
    if (step.months() == 0) {
      return Math.floorDiv(local - firstStart(step, origin), step.millis());
    }
    long month = Months.of(Math.floorDiv(local, DAY));
    long index = Math.floorDiv(month - firstMonth(step, origin), step.months());
    return origin != null && local < start(step, origin, index) ? index - 1 : index;
  }

  /** When the step of this number starts. A month too short for the origin's day gives its last. */
  static long start(Span step, @Nullable LocalDateTime origin, long index) {
    if (step.months() == 0) {
      return firstStart(step, origin) + index * step.millis();
    }
    long month = firstMonth(step, origin) + index * step.months();
    if (origin == null) {
      return Months.firstDay(month) * DAY;
    }
    long day = Math.min(Months.firstDay(month) + dayOfMonth(origin), Months.firstDay(month + 1));
    return (day - 1) * DAY + Math.floorMod(millis(origin), DAY);
  }

  /** Whether two origins give the same steps. */
  static boolean agree(Span step, @Nullable LocalDateTime one, @Nullable LocalDateTime other) {
    return start(step, one, 0) == start(step, other, 0)
        && (step.months() == 0 || dayOfMonth(one) == dayOfMonth(other));
  }

  static boolean isMonthEnd(LocalDateTime time) {
    return time.getDayOfMonth() == time.toLocalDate().lengthOfMonth();
  }

  private static int dayOfMonth(@Nullable LocalDateTime origin) {
    return origin == null ? 1 : isMonthEnd(origin) ? LONGEST_MONTH : origin.getDayOfMonth();
  }

  private static long firstStart(Span step, @Nullable LocalDateTime origin) {
    long usual = step.unit() == Span.Unit.WEEK ? MONDAY_BEFORE_EPOCH : 0;
    return origin == null ? usual : usual + Math.floorMod(millis(origin) - usual, step.millis());
  }

  private static long firstMonth(Span step, @Nullable LocalDateTime origin) {
    return origin == null
        ? 0
        : Math.floorMod(Months.of(Math.floorDiv(millis(origin), DAY)), step.months());
  }

  private static long millis(LocalDateTime time) {
    return 1000 * time.toEpochSecond(ZoneOffset.UTC) + time.get(ChronoField.MILLI_OF_SECOND);
  }
}
