package io.driftline.io.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.driftline.config.Job;
import io.driftline.io.Inputs;
import io.driftline.io.UnusableInputException;
import io.driftline.io.file.FileEvents;
import io.driftline.learner.Parsed;
import io.driftline.learner.Rejection;
import io.driftline.learner.Rejection.Cause;
import java.time.Instant;
import java.time.Year;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimeFormsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "2024-01-31T13:00:00Z",
        "2024-01-31 13:00:00",
        "2024-01-31T13:00",
        "2024-01-31T13",
        "2024-01-31t13:00:00z",
        "2024-01-31T13:00:00.000000000",
        "2024-01-31T14:00:00+01:00",
        "2024-01-31 08:00:00-05",
        "2024-01-31 18:30:00 +0530",
        "2024-01-31 13:00:00 UTC",
        "2024-01-31 13:00:00 +0000 UTC",
        "2024-01-31T14:00+01:00[Europe/Paris]",
        "2024-01-31 14:00:00 Europe/Paris",
        "2024-01-31 14:00 CET",
        "20240131T130000Z",
        "20240131130000",
        "2024/1/31 13:00",
        "31/01/2024 13:00",
        "31.01.2024, 13:00:00",
        "1/31/2024 1:00:00 PM",
        "1/31/24 1 pm",
        "31 Jan 2024 13:00",
        "31-JAN-24 13:00",
        "January 31st, 2024 at 1:00 p.m.",
        "Wed, 31 Jan 2024 13:00:00 GMT",
        "Wed Jan 31 13:00:00 UTC 2024",
        "Wed Jan 31 13:00:00 2024",
        "31/Jan/2024:13:00:00 +0000",
        "Wed Jan 31 2024 14:00:00 GMT+0100 (Central European Standard Time)",
        "31 janvier 2024 13:00",
        "2024-W05-3T13:00",
        "2024-031T13:00",
        "1706706000",
        "1706706000.0",
        "1.706706e9",
        "1706706000000",
        "1706706000000000",
        "1706706000000000000"
      })
  void readsOneInstantInManyForms(String text) {
    assertThat(times("", "1h", text)).containsExactly("2024-01-31T13:00:00Z");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1y  | 1871                      | 1871-01-01T00:00:00Z
          1y  | 622                       | 0622-01-01T00:00:00Z
          1y  | 0001-01-01                | 0001-01-01T00:00:00Z
          1y  | 1871.0                    | 1871-01-01T00:00:00Z
          1mo | 1949-02                   | 1949-02-01T00:00:00Z
          1mo | 194902                    | 1949-02-01T00:00:00Z
          1mo | 1949M02                   | 1949-02-01T00:00:00Z
          1mo | 02/1949                   | 1949-02-01T00:00:00Z
          1mo | 02.1949                   | 1949-02-01T00:00:00Z
          1mo | Feb 1949                  | 1949-02-01T00:00:00Z
          1mo | Feb-69                    | 1969-02-01T00:00:00Z
          1mo | 1949.083                  | 1949-02-01T00:00:00Z
          3mo | 1949 Q2                   | 1949-04-01T00:00:00Z
          1d  | 19490203                  | 1949-02-03T00:00:00Z
          1d  | -662688000                | 1949-01-01T00:00:00Z
          1d  | -662688000000             | 1949-01-01T00:00:00Z
          1d  | 1949-01-31T24:00:00       | 1949-02-01T00:00:00Z
          1s  | 1706706000.123            | 2024-01-31T13:00:00.123Z
          1s  | 2024-01-31T13:00:00.1239Z | 2024-01-31T13:00:00.123Z
          1h  | 1/31/2024 12:30 AM        | 2024-01-31T00:30:00Z
          """)
  void readsPeriodsAndEarlyDates(String step, String text, String expected) {
    assertThat(times("", step, text)).containsExactly(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          day-first                | 01/02/2024            | 2024-02-01T00:00:00Z
          month-first              | 01/02/2024            | 2024-01-02T00:00:00Z
          dd.MM.yyyy HH            | 01.02.2024 07         | 2024-02-01T07:00:00Z
          yy/MM/dd                 | 69/02/01              | 1969-02-01T00:00:00Z
          MMM yyyy                 | FEB 2024              | 2024-02-01T00:00:00Z
          yyyy-QQ                  | 2024-02               | 2024-04-01T00:00:00Z
          yyyyMMdd HHmmX           | 20240201 0700+02      | 2024-02-01T05:00:00Z
          epoch-millis             | 1500                  | 1970-01-01T00:00:01.500Z
          excel                    | 45322.5               | 2024-01-31T12:00:00Z
          steps                    | 3                     | 1970-01-04T00:00:00Z
          """)
  void followsTheStatedFormat(String format, String text, String expected) {
    assertThat(times("time-format: " + format, "1d", text)).containsExactly(expected);
  }

  @Test
  void theWholeColumnDecidesTheOrderOfDayAndMonth() {
    assertThat(times("", "1d", "01/02/2024", "13/02/2024")).startsWith("2024-02-01T00:00:00Z");
    assertThat(times("", "1d", "01/02/2024", "01/13/2024")).startsWith("2024-01-02T00:00:00Z");
    assertRefused("day-first or month-first", "01/02/2024", "01/03/2024");
    assertRefused("day-first or month-first", "01/02/2024", "13/02/2024", "02/14/2024");
    assertRefused("yy/MM/dd", "24/01/30", "24/01/31", "24/02/01");
  }

  @Test
  void theWholeColumnDecidesTheUnitOfEpochTimes() {
    assertThat(times("", "1mo", "2678400000", "441763200000"))
        .containsExactly("1970-02-01T00:00:00Z", "1984-01-01T00:00:00Z");
    assertThat(times("", "1h", "0", "3600000")).endsWith("1970-01-01T01:00:00Z");
    assertThat(times("", "1h", "0", "3600")).endsWith("1970-01-01T01:00:00Z");
    assertThat(times("", "1h", "1706706000", "1706706000000")).containsOnly("2024-01-31T13:00:00Z");
    assertRefused("steps, year, excel", "1", "2", "3");
    assertRefused("steps, year, excel", "45322", "45323", "45324");
  }

  @Test
  void aStrayNumberAmongDatesIsNoTime() {
    assertThat(
            Inputs.rejections(
                read("", "1d", "2024-01-01", "12345", "2024-01-02", "1706706000", "2024-01-03")))
        .extracting(Rejection::source)
        .containsExactly("data:3");
  }

  @Test
  void aTimeWithoutAnOffsetIsLocal() {
    assertThat(
            times(
                "",
                "1h, zone: Europe/Paris",
                "2024-07-01 12:00",
                "2024-01-01",
                "2024-01-01T00:00Z"))
        .containsExactly("2024-07-01T10:00:00Z", "2023-12-31T23:00:00Z", "2024-01-01T00:00:00Z");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2023-02-29",
        "2024-13-01",
        "2024-01-31T25:00",
        "13:00",
        "Jan 12",
        "2024-01-31 13:00 IST",
        "2024-01-31x",
        "31/31/2024",
        "2024-W54",
        "-1e30"
      })
  void rejectsWhatIsNoTime(String text) {
    assertThat(Inputs.rejections(read("", "1d", text)))
        .extracting(Rejection::cause)
        .containsExactly(Cause.BAD_TIME);
  }

  @Test
  void rejectsFarFutureStraysButNotASeriesThatRunsOn() {
    int year = Year.now(ZoneOffset.UTC).getValue();
    for (String step : List.of("1d", "1y")) {
      assertThat(
              Inputs.rejections(
                  read("", step, "9999-12-31", "2020-01-01", year + 70 + "-01-01", "2021-01-01")))
          .extracting(r -> r.cause() + " " + r.source())
          .containsExactly("FUTURE data:2", "FUTURE data:4");
    }
    String[] simulated =
        IntStream.range(2000, 2500).mapToObj(y -> y + "-01-01").toArray(String[]::new);
    assertThat(times("", "1y", simulated)).hasSize(500);
    assertThat(times("", "1d", "2500-01-01", "2500-01-02")).hasSize(2);
    assertThat(times("max-future: 1000y", "1d", "2020-01-01", "2500-01-02")).hasSize(2);
  }

  private static void assertRefused(String remedy, String... texts) {
    assertThatThrownBy(() -> FileEvents.probe(job("", "1d"), Inputs.storage(file(texts))))
        .isInstanceOf(UnusableInputException.class)
        .hasMessageContainingAll("input.time-format", remedy);
  }

  private static List<String> times(String setting, String step, String... texts) {
    List<Parsed> all = read(setting, step, texts);
    assertThat(Inputs.rejections(all)).isEmpty();
    return Inputs.events(all).stream().map(e -> Instant.ofEpochMilli(e.time()).toString()).toList();
  }

  private static List<Parsed> read(String setting, String step, String... texts) {
    return Inputs.read(job(setting, step), file(texts));
  }

  private static Job job(String setting, String step) {
    return Inputs.job("time: t, " + setting, "step: " + step, "response: {field: y}, seasons: []");
  }

  private static String file(String... texts) {
    return "t;y\n" + String.join(";1\n", texts) + ";1\n";
  }
}
