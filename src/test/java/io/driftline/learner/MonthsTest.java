package io.driftline.learner;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class MonthsTest {
  @Test
  void everyDayOfTheCalendarsCycleAgreesWithTheJdk() {
    LongStream days =
        LongStream.concat(LongStream.range(-80_000, 80_000), LongStream.range(-720_000, -718_000));
    assertThat(days.filter(day -> !agrees(day)).limit(3)).isEmpty();
  }

  private static boolean agrees(long day) {
    LocalDate date = LocalDate.ofEpochDay(day);
    long month = 12L * (date.getYear() - 1970) + date.getMonthValue() - 1;
    return Months.of(day) == month && Months.firstDay(month) == date.withDayOfMonth(1).toEpochDay();
  }
}
