package io.driftline.learner;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.driftline.calendar.Holidays;
import java.lang.management.ManagementFactory;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HolidayFieldsTest {
  private static final long HOUR = 3_600_000;

  // A Sunday on which Berlin's clocks go forward, then a Monday and a Tuesday.
  private static final List<LocalDate> DAYS =
      List.of(LocalDate.of(2024, 3, 31), LocalDate.of(2024, 4, 1), LocalDate.of(2024, 4, 2));
  private static final Holidays FAIR = Holidays.NONE.with("fair", DAYS);

  @ParameterizedTest
  @CsvSource({
    "1h, UTC, 2024-03-30T23:59:59Z, 0",
    "1h, UTC, 2024-03-31T00:00:00Z, 1",
    "1h, Europe/Berlin, 2024-03-30T22:59:59Z, 0",
    "1h, Europe/Berlin, 2024-03-30T23:00:00Z, 1",
    "1d, Europe/Berlin, 2024-04-02T21:59:59Z, 1",
    "1d, Europe/Berlin, 2024-04-02T22:00:00Z, 0",
    "1w, UTC, 2024-03-25T00:00:00Z, 1",
    "1w, UTC, 2024-04-07T23:00:00Z, 2",
    "1w, UTC, 2024-04-08T00:00:00Z, 0",
    "1mo, UTC, 2024-03-01T00:00:00Z, 1",
    "1mo, Asia/Tokyo, 2024-03-31T15:00:00Z, 2",
    "1y, UTC, 2024-12-31T00:00:00Z, 3"
  })
  void countsTheDaysInTheStep(String step, String zone, Instant time, double expected) {
    double[] values = {7, 7, 7};
    fields(step, zone).fill(time.toEpochMilli(), values, 1);

    assertThat(values).containsExactly(7, expected, 7);
  }

  @ParameterizedTest
  @CsvSource({
    "1w, 2023-01-01T00:00, 2024-03-31T00:00:00Z, 3",
    "1w, 2023-01-01T06:00, 2024-03-31T06:00:00Z, 3",
    "1w, 2023-01-01T06:00, 2024-03-31T05:00:00Z, 0",
    "1d, 2023-01-01T06:00, 2024-04-03T05:00:00Z, 1",
    "1mo, 2023-01-15T00:00, 2024-04-14T00:00:00Z, 3",
    "1mo, 2023-01-31T00:00, 2024-03-31T00:00:00Z, 1",
    "1mo, 2023-01-31T00:00, 2024-04-30T00:00:00Z, 2"
  })
  void followsTheOrigin(String step, LocalDateTime origin, Instant time, double expected) {
    double[] value = new double[1];
    new HolidayFields(FAIR, Clock.grid(step).withOrigin(origin))
        .fill(time.toEpochMilli(), value, 0);

    assertThat(value).containsExactly(expected);
  }

  @Test
  void stepsThatSplitDaysCountEachOnce() {
    HolidayFields fields = fields("36h", "UTC");
    double[] value = new double[1];
    double sum = 0;
    for (long step = 13_000; step < 13_400; step++) {
      fields.fill(step * 36 * HOUR, value, 0);
      sum += value[0];
    }
    assertThat(sum).isEqualTo(3);
  }

  @Test
  void timesInAnyOrderGetTheirOwnDay() {
    ZoneId zone = ZoneId.of("America/New_York");
    Holidays us = Holidays.of("US");
    HolidayFields fields =
        new HolidayFields(us, new Clock(Span.parse("1h"), Clock.Mode.GRID, zone));
    double[] values = new double[fields.size()];
    int christmas = us.names().indexOf("holiday_christmas");
    Random random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      Instant time = Instant.ofEpochMilli(random.nextLong(-200_000 * HOUR, 200_000 * HOUR));
      LocalDate day = LocalDate.ofInstant(time, zone);
      fields.fill(time.toEpochMilli(), values, 0);
      assertThat(values[christmas])
          .isEqualTo(day.getMonthValue() == 12 && day.getDayOfMonth() == 25 ? 1 : 0);
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {Event.NO_TIME, Long.MAX_VALUE})
  void whatIsNoDateHasNoHolidays(long time) {
    double[] value = {7};
    fields("1mo", "Europe/Berlin").fill(time, value, 0);

    assertThat(value).containsExactly(0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1h", "1w", "1mo"})
  void daysSeenBeforeAllocateNothing(String step) {
    HolidayFields fields = fields(step, "Europe/Berlin");
    ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long start = Instant.parse("2024-04-01T00:00:00Z").toEpochMilli();
    double[] value = new double[1];
    long allocated = 0;
    for (int pass = 0; pass < 2; pass++) {
      long before = thread.getCurrentThreadAllocatedBytes();
      for (int hour = 0; hour < 4000; hour++) {
        fields.fill(start + hour * HOUR, value, 0);
      }
      allocated = thread.getCurrentThreadAllocatedBytes() - before;
    }
    assertThat(allocated).isLessThan(4000);
  }

  private static HolidayFields fields(String step, String zone) {
    return new HolidayFields(FAIR, new Clock(Span.parse(step), Clock.Mode.GRID, ZoneId.of(zone)));
  }
}
