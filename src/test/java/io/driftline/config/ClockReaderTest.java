package io.driftline.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Objects;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ClockReaderTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "{input: {file: a.csv}, model: {response: {field: y}}}",
        "{input: {file: a.csv}, clock: {zone: UTC}, model: {response: {field: y}}}",
        "{input: {file: a.csv, time: t}, model: {type: rls, response: {field: y}, fields: [x]}}",
        "{model: {type: bypass, response: {field: y}}}"
      })
  void countsEventsWhereNoOtherStepIsNeeded(String job) {
    assertThat(JobFile.parse(job).clock().step()).isNull();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"{file: a.csv, time: t}", "{kafka: {bootstrap-servers: 'localhost:1', topic: t}}"})
  void asksForTheStepOfEventsThatHaveTimes(String input) {
    assertThatThrownBy(() -> JobFile.parse("{input: " + input + ", model: {response: {field: y}}}"))
        .isInstanceOf(JobFileException.class)
        .hasMessageContaining("clock.step");
  }

  @ParameterizedTest
  @ValueSource(strings = {"2023-01-01", "'2023-01-01 00:00'", "2022-12-31T23:00Z"})
  void anOriginIsOnTheWallClockOfTheZone(String origin) {
    String clock = "{step: 1w, zone: Europe/Paris, origin: " + origin + "}";

    assertThat(
            JobFile.parse("{clock: " + clock + ", model: {response: {field: y}}}").clock().origin())
        .isEqualTo("2023-01-01T00:00");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "step: 1d, origin: sunday | | clock.origin | a date or a time",
        "step: 1d, origin: +999999999-01-01 | | clock.origin | a date or a time",
        "step: 1d, mode: continuous, origin: 2023-01-01 | | clock.origin | grid mode",
        "step: event, days: [mon] | | clock.days | grid mode",
        "step: 1w, days: [mon] | | clock.days | a day or divides one",
        "step: 1d, days: [] | | clock.days | at least one day",
        "step: 1d, days: [mon, thurs] | | clock.days[1] | thu",
        "step: 1d, days: [mon, tue, wed] | seasons: [7] | model.seasons | a week lasts 3 steps",
        "step: 1d, days: [mon, tue] | seasons: [365.25] | model.seasons | lasts 104.3571 steps",
        "step: 1h, days: [mon, tue] | components: [{type: seasonal, period: 168}] | period | 48"
      })
  void namesWhatIsWrongWithACalendar(String clock, String model, String setting, String cause) {
    String job = "{clock: {%s}, model: {response: {field: y}, %s}}";

    assertThatThrownBy(() -> JobFile.parse(job.formatted(clock, Objects.toString(model, ""))))
        .isInstanceOf(JobFileException.class)
        .hasMessageContainingAll(setting, cause);
  }
}
