package io.driftline.learner;

import io.driftline.Internal;
import io.driftline.calendar.Holidays;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * For each of {@link Holidays#names()}, the number of its days in the step that holds a time. A
 * step of a day or less belongs to the day on which it starts; a longer one has the days that start
 * in it, or if it is whole days, those from its date on. A step dated at a month's end has the days
 * up to that date, since that is what such a row reports.
 */
@Internal
public final class HolidayFields implements TimeFields {
  private static final long DAY = 86_400_000;

  // The years 1 to 9999. Any other time, and no time, has no holidays.
  private static final long EARLIEST = LocalDate.of(1, 1, 1).toEpochDay() * DAY;
  private static final long LATEST = LocalDate.of(10_000, 1, 1).toEpochDay() * DAY;

  /** Each key's forecast passes over the same days. Prime, so that weeks use every place. */
  private static final int CACHED_DAYS = 1021;

  private static final int CACHED_YEARS = 64;

  private final Holidays holidays;
  private final int size;
  private final Span step;
  private final ZoneRules zone;

  /** The steps, for times that are already local. */
  private final Clock wall;

  private final long[] cachedDays = new long[CACHED_DAYS];
  private final int[][] cachedEffects = new int[CACHED_DAYS][];
  private final Map<Integer, List<Holidays.Occurrence>> years = new HashMap<>();

  // The zone's offset and the times for which it holds, since asking the zone allocates.
  private long offset;
  private long offsetFrom;
  private long offsetUntil;

  public HolidayFields(Holidays holidays, Clock clock) {
    this.holidays = holidays;
    size = holidays.names().size();
    step = size == 0 ? Span.parse("1d") : requireStep(clock);
    zone = clock.zone().getRules();
    wall = new Clock(step, Clock.Mode.GRID, ZoneOffset.UTC).withOrigin(clock.origin());
    Arrays.fill(cachedDays, Long.MIN_VALUE);
  }

  /** The clock's step; refuses a clock that counts events. */
  public static Span requireStep(Clock clock) {
    Span step = clock.step();
    if (step == null) {
      throw new IllegalArgumentException(
          "holidays need a clock whose step is a length of time, such as 1d, and not 'event'");
    }
    return step;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public void fill(long time, double[] values, int at) {
    Arrays.fill(values, at, at + size, 0);
    if (time < EARLIEST || time >= LATEST) {
      return;
    }
    long local = local(time);
    // Any day of a month tells its step, and finding the month's start would allocate.
    long day =
        Math.floorDiv(step.months() > 0 && wall.origin() == null ? local : wall.floor(local), DAY);
    int place = Math.floorMod(day, CACHED_DAYS);
    if (cachedDays[place] != day) {
      cachedEffects[place] = effectsInStep(local);
      cachedDays[place] = day;
    }
    for (int effect : cachedEffects[place]) {
      values[at + effect]++;
    }
  }

  private int[] effectsInStep(long local) {
    long start = wall.floor(local);
    long day = Math.floorDiv(start, DAY);
    LocalDateTime origin = wall.origin();
    if (step.months() > 0 && origin != null && WallGrid.isMonthEnd(origin)) {
      return effectsFrom(wall.day(start - 1) + 1, day);
    }
    if (step.months() > 0 || step.millis() % DAY == 0) {
      return effectsFrom(day, Math.floorDiv(wall.end(start), DAY) - 1);
    }
    return step.millis() < DAY
        ? effectsFrom(day, day)
        : effectsFrom(Math.floorDiv(start + DAY - 1, DAY), Math.floorDiv(wall.end(start) - 1, DAY));
  }

  private int[] effectsFrom(long first, long last) {
    return IntStream.rangeClosed(yearOf(first), yearOf(last))
        .mapToObj(this::occurrences)
        .flatMap(List::stream)
        .filter(occurrence -> occurrence.epochDay() >= first && occurrence.epochDay() <= last)
        .mapToInt(Holidays.Occurrence::effect)
        .toArray();
  }

  private List<Holidays.Occurrence> occurrences(int year) {
    if (years.size() > CACHED_YEARS) {
      years.clear();
    }
    return years.computeIfAbsent(year, holidays::occurrences);
  }

  private long local(long time) {
    if (time < offsetFrom || time >= offsetUntil) {
      Instant instant = Instant.ofEpochMilli(time);
      ZoneOffsetTransition previous = zone.previousTransition(instant.plusMillis(1));
      ZoneOffsetTransition next = zone.nextTransition(instant);
      offset = 1000L * zone.getOffset(instant).getTotalSeconds();
      offsetFrom = previous == null ? EARLIEST : 1000 * previous.toEpochSecond();
      offsetUntil = next == null ? LATEST : 1000 * next.toEpochSecond();
    }
    return time + offset;
  }

  private static int yearOf(long epochDay) {
    return LocalDate.ofEpochDay(epochDay).getYear();
  }
}
