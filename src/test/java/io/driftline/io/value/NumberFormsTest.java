package io.driftline.io.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.driftline.config.Job;
import io.driftline.io.Inputs;
import io.driftline.io.UnusableInputException;
import io.driftline.io.file.FileEvents;
import io.driftline.learner.Rejection;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NumberFormsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          , | 1.234 5.678       |                | 1.234 5.678
          , | 963 1.120         |                | 963 1.12
          , | 963 1,121         |                | 963 1121
          , | 1,234 1,234,567   |                | 1234 1234567
          , | 1,234 0,5         |                | 1.234 0.5
          , | 1.234 1.234,5     |                | 1234 1234.5
          , | 12,34,567.5       |                | 1234567.5
          ; | 1,234 5,678       |                | 1.234 5.678
          ; | 1.234 0.5         |                | 1.234 0.5
          ; | 1.234 0,5         |                | 1234 0.5
          ; | 963 1.120         |                | 963 1120
          ; | 1.234 5.678       | decimal: comma | 1234 5678
          ; | 1,234 5,678       | decimal: point | 1234 5678
          , | 1.234 2.345 3.456 1,5 |            | 1.234 2.345 3.456 1.5
          """)
  void theColumnDecidesWhatASeparatorMeans(
      char delimiter, String cells, String setting, String expected) {
    assertThat(read(delimiter, cells, setting == null ? "" : setting))
        .isEqualTo(Arrays.stream(expected.split(" ")).map(Double::valueOf).toList());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {",|1,234 5,678", ";|1.234 5.678"})
  void refusesAColumnThatCouldBeEither(char delimiter, String cells) {
    assertThatThrownBy(() -> read(delimiter, cells, ""))
        .isInstanceOf(UnusableInputException.class)
        .hasMessageContainingAll("data:2", "ambiguous", "input.decimal");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1e999",
        "Infinity",
        "inf",
        "0x10",
        "1d",
        "5f",
        "1.2.3",
        "1,2,3",
        "12 5",
        "5%",
        "1e",
        "--1",
        "1_000"
      })
  void rejectsWhatIsNoNumber(String text) {
    assertThat(Inputs.read(job(""), "x;y\n0;" + text))
        .singleElement()
        .isInstanceOfSatisfying(Rejection.class, r -> assertThat(r.reason()).contains("'y'", text));
  }

  private static Job job(String setting) {
    return Inputs.job(setting, "step: event", "response: {field: y}");
  }

  private static List<Double> read(char delimiter, String cells, String setting) {
    String text =
        Arrays.stream(cells.split(" "))
            .map(cell -> "a" + delimiter + '"' + cell + '"')
            .collect(Collectors.joining("\n", "x" + delimiter + "y\n", ""));
    FileEvents.probe(job(setting), Inputs.storage(text));
    return Inputs.events(Inputs.read(job(setting), text)).stream().map(e -> e.values()[0]).toList();
  }
}
