package io.driftline.io.infer;

import io.driftline.learner.Clock;
import io.driftline.learner.OpenDays;
import java.time.DayOfWeek;
import java.util.Arrays;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** On how many dates each day of the week has a row, and which days that shows to be open. */
final class WeekdayCounts {
  private static final int WEEK = 7;

  /** A day is rarely open if it has rows on under one date for this many of the busiest day's. */
  private static final int RARE = 10;

  private final long[] withRows = new long[WEEK];
  private final long[] inSpan = new long[WEEK];

  /** Takes times, in order, that show every day that has a row. */
  WeekdayCounts(Clock clock, long[] times) {
    long[] dates = Arrays.stream(times).map(clock::day).distinct().toArray();
    for (long date : dates) {
      withRows[place(OpenDays.weekday(date))]++;
    }
    for (int i = 0; dates.length > 0 && i < WEEK; i++) {
      long first = dates[0] + i;
      inSpan[place(OpenDays.weekday(first))] =
          Math.floorDiv(dates[dates.length - 1] - first, WEEK) + 1;
    }
  }

  /**
   * All days but those that never have a row, where luck would leave one so empty with less than
   * this probability. Rows on one day alone are weekly data, and close nothing.
   */
  Set<DayOfWeek> open(double luck) {
    long possible = days(this::isSeen).stream().mapToLong(day -> inSpan[place(day)]).sum();
    // Laplace's rule of succession for an open day without a row.
    double empty =
        (double) (possible - Arrays.stream(withRows).sum() + 1) / (double) (possible + 2);
    Set<DayOfWeek> open =
        days(day -> isSeen(day) || Math.pow(empty, (double) inSpan[place(day)]) >= luck);
    return days(this::isSeen).size() < 2 ? OpenDays.ALL : open;
  }

  /** The days that have rows, but hardly ever. */
  Set<DayOfWeek> rare() {
    long busiest = Arrays.stream(withRows).max().orElseThrow();
    return days(day -> isSeen(day) && RARE * withRows[place(day)] < busiest);
  }

  private boolean isSeen(DayOfWeek day) {
    return withRows[place(day)] > 0;
  }

  private static int place(DayOfWeek day) {
    return day.getValue() - 1;
  }

  private static Set<DayOfWeek> days(Predicate<DayOfWeek> test) {
    return OpenDays.ALL.stream().filter(test).collect(Collectors.toSet());
  }
}
