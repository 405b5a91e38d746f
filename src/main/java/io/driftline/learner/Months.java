package io.driftline.learner;

import io.driftline.Internal;
import java.time.Month;
import java.time.Year;

/** Gregorian months, counted from January 1970. A {@code LocalDate} for each event is garbage. */
@Internal
public final class Months {
  private static final double MEAN_LENGTH = 365.2425 / 12;
  private static final long DAYS_BEFORE_1970 = 719_162;

  private Months() {}

  /** The month that holds this day since 1970. */
  public static long of(long epochDay) {
    long month = (long) Math.floor((epochDay + 3) / MEAN_LENGTH);
    return firstDay(month) > epochDay ? month - 1 : month;
  }

  /** A month's first day since 1970. */
  public static long firstDay(long month) {
    long past = 1969 + Math.floorDiv(month, 12);
    long leapDays = Math.floorDiv(past, 4) - Math.floorDiv(past, 100) + Math.floorDiv(past, 400);
    int inYear = Month.of(Math.floorMod(month, 12) + 1).firstDayOfYear(Year.isLeap(past + 1));
    return 365 * past + leapDays + inYear - 1 - DAYS_BEFORE_1970;
  }
}
