package io.driftline.calendar;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import de.focus_shift.jollyday.core.HolidayManager;
import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apache.flink.util.InstantiationUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HolidaysTest {
  /** They are stored with the state, so an upgrade of Jollyday that changes them needs care. */
  @Test
  void theNamesAreFixed() {
    assertThat(Holidays.of("us").names())
        .containsExactly(
            "holiday_christmas",
            "holiday_independence_day",
            "holiday_juneteenth",
            "holiday_labour_day",
            "holiday_martin_luther_king",
            "holiday_memorial_day",
            "holiday_new_year",
            "holiday_observed",
            "holiday_presidents_day",
            "holiday_thanksgiving",
            "holiday_veterans_day");
    assertThat(Holidays.NONE.names()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "US, '', 2024-11-28, thanksgiving",
    "US, '', 2024-11-29, thanksgiving+1",
    "US, '', 1950-11-23, thanksgiving",
    "US, '', 2100-11-25, thanksgiving",
    "US, '', 2021-12-25, christmas",
    "US, '', 2021-12-24, christmas-1 observed",
    "US, '', 2021-12-23, ''",
    "US, '', 2021-12-31, new_year-1 observed",
    "US, '', 2020-06-19, ''",
    "US, '', 2023-03-31, ''",
    "US, CA, 2023-03-31, cesar_chavez",
    "DE, '', 2024-03-29, good_friday",
    "DE, '', 2024-01-06, ''",
    "DE, by, 2024-01-06, epiphany",
    "GB, '', 2023-05-08, kings_coronation"
  })
  void knownDates(String country, String region, LocalDate day, String expected) {
    assertThat(on(Holidays.of(country, region).around(1, 1), day)).isEqualTo(expected);
  }

  @Test
  void everyCountryWorksInAnyYearAndLocale() {
    Locale usual = Locale.getDefault();
    // Where the lower case of I is not i.
    Locale.setDefault(Locale.forLanguageTag("tr-TR"));
    try {
      for (String country : HolidayManager.getSupportedCalendarCodes()) {
        Holidays holidays = Holidays.of(country);
        assertThat(holidays.names()).allMatch(name -> name.matches("holiday_[a-z0-9_]+"));
        assertThat(holidays.occurrences(2024)).as(country).hasSizeBetween(4, 30);
        assertThat(holidays.occurrences(1)).as(country).hasSizeLessThan(40);
        assertThat(holidays.occurrences(9999)).as(country).hasSizeLessThan(40);
      }
    } finally {
      Locale.setDefault(usual);
    }
  }

  @Test
  void anEventOfSeveralDaysHasItsNeighboursOutsideItself() {
    LocalDate first = LocalDate.of(2024, 12, 31);
    Holidays fair = Holidays.NONE.with("fair", List.of(first, first.plusDays(1))).around(2, 1);

    assertThat(IntStream.rangeClosed(-3, 3).mapToObj(i -> on(fair, first.plusDays(i))))
        .containsExactly("", "fair-2", "fair-1", "fair", "fair", "fair+1", "");
    assertThat(IntStream.range(0, 4).mapToObj(fair::isDayItself))
        .containsExactly(false, false, true, false);
  }

  @Test
  void equalSettingsAreEqualAndSurviveSerialization() throws IOException, ClassNotFoundException {
    LocalDate one = LocalDate.of(2024, 5, 1);
    LocalDate other = LocalDate.of(2024, 6, 1);
    Holidays holidays = Holidays.of("US", "ca").around(1, 0).with("sale", List.of(one, other));
    Holidays same = Holidays.of("us", "CA").with("sale", List.of(other, one, one)).around(1, 0);

    assertThat(InstantiationUtil.clone(holidays)).isEqualTo(same).hasSameHashCodeAs(same);
    assertThat(holidays).isNotEqualTo(same.around(1, 1)).isNotEqualTo(Holidays.of("US", "ca"));
  }

  @Test
  void aNameThatIsAlsoADayBesideAnotherIsRefused() {
    List<LocalDate> day = List.of(LocalDate.of(2024, 5, 1));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Holidays.NONE.with("sale", day).with("sale-1", day).around(1, 0))
        .withMessageContaining("holiday_sale-1 names both");
  }

  private static String on(Holidays holidays, LocalDate day) {
    return String.join(
        " ",
        holidays.occurrences(day.getYear()).stream()
            .filter(occurrence -> occurrence.epochDay() == day.toEpochDay())
            .map(occurrence -> holidays.names().get(occurrence.effect()).replace("holiday_", ""))
            .sorted()
            .toList());
  }
}
