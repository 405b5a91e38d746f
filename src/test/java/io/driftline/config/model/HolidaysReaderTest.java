package io.driftline.config.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.driftline.calendar.Holidays;
import io.driftline.config.JobFile;
import io.driftline.config.JobFileException;
import io.driftline.config.yaml.Variables;
import io.driftline.config.yaml.Yaml;
import io.driftline.learner.Clock;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HolidaysReaderTest {
  private static final String FILE = "{file: events.csv}";

  @TempDir Path folder;

  @Test
  void readsACountryAndAFile() throws IOException {
    write("date,name\n2024-05-01,007\n", UTF_8);

    assertThat(read("{country: US, region: ca, file: events.csv, before: 1, after: 2}"))
        .isEqualTo(
            Holidays.of("US", "ca").around(1, 2).with("007", List.of(LocalDate.of(2024, 5, 1))));
    assertThat(read("{country: NO}")).isEqualTo(Holidays.of("no"));
    assertThat(read("")).isEqualTo(Holidays.NONE);
  }

  @Test
  void aRowsOwnDaysReplaceTheUsualOnes() throws IOException {
    write("date,name,before,after\n2024-05-01,a,0,2\n2024-06-01,\"b, c\",,\n", UTF_8);

    assertThat(read("{file: events.csv, before: 1}").names())
        .containsExactly(
            "holiday_a", "holiday_a+1", "holiday_a+2", "holiday_b, c-1", "holiday_b, c");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          UTF-8        | '\uFEFFdate,name~2024-05-01,fête'
          UTF-16       | 'date\tname~2024-05-01\tfête~'
          UTF-8        | 'Name;Date;Note;~fête;2024/5/1;in town;~;;;~'
          UTF-8        | '~"date", "name"~ 2024-05-01 00:00:00 , "fête"'
          """)
  void readsAFileHoweverItWasSaved(String charset, String text) throws IOException {
    write(text.replace("~", "\r\n"), Charset.forName(charset));

    assertThat(read(FILE)).isEqualTo(Holidays.NONE.with("fête", List.of(LocalDate.of(2024, 5, 1))));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          date,name                         | events.csv has no events
          2024-05-01,a                      | events.csv:1: expected a header
          date,name,befor                   | events.csv:1: unknown column 'befor'; did you mean 'before'?
          date,name,date                    | events.csv:1: the column 'date' is there twice
          date,name~~01/02/2024,a           | events.csv:3: expected a date with the year first
          date,name~2023-02-29,a            | events.csv:2: the calendar has no day '2023-02-29'
          date,name~2024-05-01              | events.csv:2: an event needs a name
          date,name~2024-05-01,a,b          | events.csv:2: it has more cells than the header
          date,name~2024-05-01,"a~2024-05-02,b | events.csv:2: an event needs a name of 1 to 100 characters on one line
          date,name,after~2024-05-01,a,-1   | events.csv:2: expected a number of days from 0 to 31 in 'after'
          """)
  void aWrongFileIsRefusedAtItsLine(String text, String message) throws IOException {
    write(text.replace("~", "\n"), UTF_8);

    assertRefused(FILE, message);
  }

  @Test
  void aCodePageIsNotGuessed() throws IOException {
    write("date,name\n2024-05-01,fair\n2024-06-01,fête\n", Charset.forName("windows-1252"));

    assertRefused(FILE, "events.csv:3: it is not UTF-8");
  }

  @Test
  void theFileAndItsEffectsAreBounded() throws IOException {
    write("date,name\n" + "2024-05-01,a\n".repeat(100_000), UTF_8);
    assertRefused(FILE, "larger than 1 MB");

    write("date,name\n2024-05-01,a\n", UTF_8);
    assertRefused("{country: IS, file: events.csv, before: 31, after: 31}", "the most is 1024");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          US                          | holidays: expected keys such as {country: US}
          {before: 1}                 | holidays: give a country
          {country: UK}               | holidays.country: no holidays are known for 'UK'
          {country: UK}               | FR, GB, GE
          {country: US, region: cal}  | holidays.region: unknown region 'cal' of US
          {country: US, region: cal}  | ca (California)
          {country: DK, region: x}    | it has none
          {region: ca}                | holidays.region: a region needs a country
          {country: US, after: 32}    | holidays.after: expected a whole number from 0 to 31
          {file: events.csv}          | holidays.file: there is no file
          {file: .}                   | cannot be read
          """)
  void wrongKeysAreRefused(String holidays, String message) {
    assertRefused(holidays, message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          event | components: [{type: holidays, country: US}]          | {}          | a length of time
          1d    | type: rls, holidays: {country: US}                   | {}          | only auto and glm
          1d    | type: bypass, holidays: {country: US}                | {}          | only auto and glm
          1d    | type: skf, holidays: {country: US}                   | {}          | only auto and glm
          1d    | components: [{type: holidays, country: US}]          | {arms: [a]} | a bandit cannot have holidays
          1d    | components: [{type: trend}], holidays: {country: US} | {arms: [a]} | a bandit cannot have holidays
          """)
  void aJobThatCannotUseThemSaysSo(String step, String model, String bandit, String message) {
    String job =
        "clock: {step: %s}\nmodel: {response: {field: y}, %s}\n%s"
            .formatted(step, model, bandit.equals("{}") ? "" : "bandit: " + bandit);

    assertThatThrownBy(() -> JobFile.parse(job))
        .isInstanceOf(JobFileException.class)
        .hasMessageContaining(message);
  }

  private void assertRefused(String holidays, String message) {
    assertThatThrownBy(() -> read(holidays))
        .isInstanceOf(JobFileException.class)
        .hasMessageContaining(message);
  }

  private Holidays read(String holidays) {
    return HolidaysReader.read(
        Yaml.parse("holidays: " + holidays, "job.yaml", new Variables(Map.of())).get("holidays"),
        Clock.grid("1d"),
        folder);
  }

  private void write(String text, Charset charset) throws IOException {
    Files.writeString(folder.resolve("events.csv"), text, charset);
  }
}
