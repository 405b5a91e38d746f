package io.driftline.learner;

import io.driftline.Internal;
import java.time.DayOfWeek;
import java.time.format.TextStyle;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Counts the days on which a clock is open, and names them. Days are numbered from 1970. */
@Internal
public final class OpenDays {
  /** Every day of the week. */
  public static final Set<DayOfWeek> ALL = Set.of(DayOfWeek.values());

  private static final int WEEK = 7;

  private OpenDays() {}

  /** As a job file writes them, from Monday on. */
  public static List<String> names(Collection<DayOfWeek> days) {
    return days.stream()
        .sorted()
        .map(day -> day.name().substring(0, 3).toLowerCase(Locale.ROOT))
        .toList();
  }

  /** The day of the week of a day. */
  public static DayOfWeek weekday(long day) {
    return DayOfWeek.THURSDAY.plus(day);
  }

  /** Why a measurement at this closed time is rejected. */
  public static String objection(Clock clock, long time) {
    String day = weekday(clock.day(time)).getDisplayName(TextStyle.FULL, Locale.ENGLISH);
    return "its step starts on a " + day + ", which is not among clock.days";
  }

  /** The open days from 1970 up to this day, without it; negative for earlier days. */
  static long before(Set<DayOfWeek> open, long day) {
    long count = Math.floorDiv(day, WEEK) * open.size();
    for (int rest = Math.floorMod(day, WEEK) - 1; rest >= 0; rest--) {
      count += open.contains(weekday(rest)) ? 1 : 0;
    }
    return count;
  }

  /** The open day that has so many before it. */
  public static long numbered(Set<DayOfWeek> open, long count) {
    long day = Math.floorDiv(count, open.size()) * WEEK - 1;
    int left = Math.floorMod(count, open.size());
    while (left >= 0) {
      day++;
      left -= open.contains(weekday(day)) ? 1 : 0;
    }
    return day;
  }
}
