package io.driftline.learner.auto.season;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftline.learner.Clock;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.IsoFields;
import java.util.List;
import org.junit.jupiter.api.Test;

class CycleTest {
  private static final List<LocalDate> DAYS =
      LocalDate.of(1967, 1, 1).datesUntil(LocalDate.of(1977, 1, 1)).toList();

  @Test
  void theLastDayOfEveryMonthHasOneSlot() {
    Cycle cycle = Cycle.dayOfMonth(day -> day);
    for (LocalDate day : DAYS) {
      cycle.locate(position("1d", day));
      assertThat(cycle.slot)
          .isEqualTo(day.plusDays(1).getDayOfMonth() == 1 ? 30 : day.getDayOfMonth() - 1);
    }
  }

  @Test
  void aDateHasTheSamePlaceInEveryYear() {
    Cycle cycle = Cycle.dayOfYear(day -> day);
    for (LocalDate day : DAYS) {
      cycle.locate(position("1d", day));
      assertThat(cycle.slot * cycle.parts + cycle.part)
          .isEqualTo(32 * (day.getMonthValue() - 1) + day.getDayOfMonth() - 1);
    }
  }

  @Test
  void weeksAreThoseOfIso8601() {
    Cycle cycle = Cycle.weekOfYear();
    for (LocalDate day : DAYS) {
      cycle.locate(position("1w", day));
      assertThat(cycle.slot + 1)
          .isEqualTo(Math.min(52, day.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR)));
    }
  }

  private static double position(String step, LocalDate day) {
    return Clock.grid(step).position(day.atStartOfDay(ZoneOffset.UTC).toInstant().toEpochMilli());
  }
}
