package io.driftline.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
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
}
