package io.driftline.learner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.ByteArrayInputStream;
import java.io.ObjectInputStream;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.TemporalAdjusters;
import java.util.ArrayList;
import java.util.Base64;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Origins and open days, against a walk through the calendar of {@code java.time}. */
class ClockCalendarTest {
  private static final long QUARTER_HOUR = 900_000;
  private static final Set<DayOfWeek> WEEKDAYS = EnumSet.range(DayOfWeek.MONDAY, DayOfWeek.FRIDAY);
  // These change their clocks at night, at midnight, on a Friday, and by half an hour.
  private static final List<String> ZONES =
      List.of(
          "Europe/Berlin",
          "America/New_York",
          "America/Sao_Paulo",
          "America/Havana",
          "Asia/Jerusalem",
          "Australia/Lord_Howe");

  @Test
  void aClockThatTheFirstReleaseSerializedIsOpenEveryDay() throws Exception {
    String daily =
        """
        rO0ABXNyABppby5kcmlmdGxpbmUubGVhcm5lci5DbG9jawAAAAAAAAAAAgADTAAEbW9kZXQAIUxpby9kcmlmdGxp
        bmUvbGVhcm5lci9DbG9jayRNb2RlO0wABHN0ZXB0ABtMaW8vZHJpZnRsaW5lL2xlYXJuZXIvU3BhbjtMAAR6b25l
        dAASTGphdmEvdGltZS9ab25lSWQ7eHB+cgAfaW8uZHJpZnRsaW5lLmxlYXJuZXIuQ2xvY2skTW9kZQAAAAAAAAAA
        EgAAeHIADmphdmEubGFuZy5FbnVtAAAAAAAAAAASAAB4cHQABEdSSURzcgAZaW8uZHJpZnRsaW5lLmxlYXJuZXIu
        U3BhbgAAAAAAAAAAAgACSgAGYW1vdW50TAAEdW5pdHQAIExpby9kcmlmdGxpbmUvbGVhcm5lci9TcGFuJFVuaXQ7
        eHAAAAAAAAAAAX5yAB5pby5kcmlmdGxpbmUubGVhcm5lci5TcGFuJFVuaXQAAAAAAAAAABIAAHhxAH4ABnQAA0RB
        WXNyAA1qYXZhLnRpbWUuU2VylV2EuhsiSLIMAAB4cHcCCAB4
        """;
    byte[] bytes = Base64.getMimeDecoder().decode(daily);
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      assertThat(in.readObject()).isEqualTo(Clock.grid("1d"));
    }
  }

  @Property(seed = "1", tries = 400)
  void stepsAreThoseThatAWalkThroughDaylightSavingMeets(@ForAll long seed) {
    Random random = new Random(seed);
    Span step = Span.parse(pick(random, List.of("15min", "30min", "1h", "2h", "6h", "24h", "1d")));
    ZoneId region = ZoneId.of(pick(random, ZONES.subList(0, step.amount() == 1 ? 5 : 6)));
    long change = changeOfOffset(region, random);
    LocalDateTime origin = LocalDate.of(2001, 5, 6).atStartOfDay();
    origin = origin.plusMinutes(random.nextBoolean() ? 0 : 15L * random.nextInt(16));
    Set<DayOfWeek> days = EnumSet.of(pick(random, List.of(DayOfWeek.values())));
    OpenDays.ALL.stream().sorted().filter(day -> random.nextInt(5) > 0).forEach(days::add);
    ZoneId zone = random.nextInt(8) == 0 ? ZoneOffset.of("+05:45") : region;
    Clock clock = new Clock(step, Clock.Mode.GRID, zone, origin, days);

    TreeMap<Long, Boolean> starts = walk(clock, change - 900 * QUARTER_HOUR, 2800);
    List<Long> open = starts.keySet().stream().filter(starts::get).toList();
    for (int i = 0; i < 40; i++) {
      long reach = (i % 2 == 0 ? 12 : 600) * QUARTER_HOUR;
      long time = change + random.nextLong(-reach, reach) / 60_000 * 60_000 - i % 3;
      List<Long> later = open.stream().filter(start -> start > time).toList();
      int ahead = random.nextInt(later.size());

      assertThat(clock.floor(time)).as("%s at %d", clock, time).isEqualTo(starts.floorKey(time));
      assertThat(clock.end(time)).isEqualTo(starts.higherKey(time));
      assertThat(clock.isOpen(time)).isEqualTo(starts.floorEntry(time).getValue());
      assertThat(clock.stepsAfter(time, 1)).isEqualTo(later.get(0));
      assertThat(clock.stepsAfter(time, ahead + 1L)).isEqualTo(later.get(ahead));
      assertThat(clock.steps(time, later.get(ahead))).isEqualTo(ahead + 1);
      assertThat(clock.steps(later.get(ahead), time)).isEqualTo(-ahead - 1);
    }
  }

  /** The start of each step, and whether it is open. Only short steps can come twice. */
  private static TreeMap<Long, Boolean> walk(Clock clock, long from, int quarterHours) {
    long length = Objects.requireNonNull(clock.step()).millis();
    TreeMap<Long, Boolean> starts = new TreeMap<>();
    long reached = Long.MAX_VALUE;
    for (int i = 0; i < quarterHours; i++) {
      long time = from + i * QUARTER_HOUR;
      LocalDateTime wall = LocalDateTime.ofInstant(Instant.ofEpochMilli(time), clock.zone());
      long since = Duration.between(clock.origin(), wall).toMillis();
      if (length <= 4 * QUARTER_HOUR ? since % length == 0 : since / length > reached) {
        DayOfWeek day = wall.minus(Duration.ofMillis(since % length)).getDayOfWeek();
        starts.put(time, clock.days().contains(day));
      }
      reached = i == 0 ? since / length : Math.max(reached, since / length);
    }
    return starts;
  }

  @Property(seed = "2", tries = 400)
  void longStepsFallOnTheOriginsDates(@ForAll long seed) {
    Random random = new Random(seed);
    Span step = Span.parse(pick(random, List.of("1w", "2w", "4w", "10d", "1mo", "3mo", "1y")));
    ZoneId zone = ZoneId.of(pick(random, ZONES));
    LocalDate date = LocalDate.of(2000, 1, 1).plusMonths(random.nextInt(300));
    date = date.minusDays(random.nextInt(random.nextBoolean() ? 4 : 31));
    LocalDateTime origin = date.atTime(random.nextInt(4, 23), 30);
    Clock clock = new Clock(step, Clock.Mode.GRID, zone).withOrigin(origin);
    List<Long> starts = new ArrayList<>();
    for (long i = -20; i < 20; i++) {
      LocalDateTime start =
          step.months() == 0
              ? origin.plus(Duration.ofMillis(i * step.millis()))
              : origin.plusMonths(i * step.months());
      if (step.months() > 0 && date.plusDays(1).getDayOfMonth() == 1) {
        start = start.with(TemporalAdjusters.lastDayOfMonth());
      }
      starts.add(start.atZone(zone).toInstant().toEpochMilli());
    }

    for (int i = 0; i + 1 < starts.size(); i++) {
      long end = starts.get(i + 1);
      int other = random.nextInt(starts.size());
      for (long time : List.of(starts.get(i), random.nextLong(starts.get(i), end), end - 1)) {
        assertThat(clock.floor(time)).isEqualTo(starts.get(i));
        assertThat(clock.end(time)).isEqualTo(end);
        assertThat(clock.stepsAfter(time, other - i)).isEqualTo(starts.get(other));
        assertThat(clock.steps(time, starts.get(other))).isEqualTo(other - i);
      }
      // Seasons keep the phase that they have without an origin.
      assertThat(clock.position(end)).isEqualTo(clock.withOrigin(null).position(end));
    }
  }

  @Property(seed = "3", tries = 1500)
  void stepsThatDaylightSavingCutsStillTileTime(@ForAll long seed) {
    Random random = new Random(seed);
    Span step = Span.parse(pick(random, List.of("7min", "45min", "1h", "90min", "100min", "36h")));
    ZoneId zone = ZoneId.of(pick(random, ZONES));
    Clock clock = new Clock(step, Clock.Mode.GRID, zone);
    if (random.nextBoolean()) {
      clock = clock.withOrigin(LocalDate.EPOCH.atTime(0, random.nextInt(60)));
    }
    if (86_400_000 % step.millis() == 0 && random.nextBoolean()) {
      clock = clock.withDays(EnumSet.complementOf(EnumSet.of(DayOfWeek.SATURDAY)));
    }
    long time = changeOfOffset(zone, random) + random.nextLong(-2, 2) * random.nextInt(3_600_000);
    long start = clock.floor(time);
    long end = clock.end(time);

    assertThat(time).isBetween(start, end - 1);
    assertThat(List.of(clock.floor(start), clock.floor(end - 1))).containsOnly(start);
    assertThat(clock.floor(end)).isEqualTo(end);
    long next = clock.stepsAfter(time, 1);
    assertThat(next).isGreaterThanOrEqualTo(end).isLessThan(clock.stepsAfter(time, 2));
    assertThat(clock.floor(next)).isEqualTo(next);
    assertThat(clock.isOpen(next)).isTrue();
  }

  @Test
  void monthEndsStayMonthEnds() {
    Clock clock = Clock.grid("1mo").withOrigin(LocalDateTime.parse("2023-04-30T00:00"));
    long december = Instant.parse("2023-12-31T00:00:00Z").toEpochMilli();

    assertThat(LongStream.of(1, 2, 3).mapToObj(n -> date(clock.stepsAfter(december, n))))
        .containsExactly("2024-01-31", "2024-02-29", "2024-03-31");
  }

  @Test
  void fridayEndsOnSaturdayAndIsFollowedByMonday() {
    Clock clock = Clock.grid("1d").withDays(WEEKDAYS);
    long friday = Instant.parse("1969-07-18T20:00:00Z").toEpochMilli();

    assertThat(date(clock.end(friday))).isEqualTo("1969-07-19");
    assertThat(date(clock.stepsAfter(friday, 1))).isEqualTo("1969-07-21");
    assertThat(date(clock.stepsAfter(friday, -5))).isEqualTo("1969-07-11");
  }

  @Test
  void theTextOfAClockListsItsDaysInOrder() {
    assertThat(Clock.grid("1d").toString())
        .contains("[MONDAY, TUESDAY, WEDNESDAY, THURSDAY, FRIDAY, SATURDAY, SUNDAY]");
  }

  @Test
  void closedDaysNeedStepsThatFitIntoADay() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Clock.grid("1w").withDays(WEEKDAYS))
        .withMessageContaining("a day or divides one");
  }

  private static String date(long time) {
    return LocalDate.ofInstant(Instant.ofEpochMilli(time), ZoneOffset.UTC).toString();
  }

  private static long changeOfOffset(ZoneId zone, Random random) {
    Instant from =
        Instant.parse("2012-01-01T00:00:00Z").plus(Duration.ofDays(random.nextInt(2000)));
    return zone.getRules().nextTransition(from).getInstant().toEpochMilli();
  }

  private static <T> T pick(Random random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
