package io.driftline.config.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.driftline.config.JobFile;
import io.driftline.config.JobFileException;
import io.driftline.learner.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AutoReaderTest {
  @Test
  void seasonsFollowTheCalendarUnlessTheyAreGiven() {
    assertThat(read("response: {field: y}").names())
        .containsExactly("level", "slope", "season_24", "season_168");
    assertThat(read("response: {field: y}, seasons: []").names()).containsExactly("level", "slope");
    assertThat(read("response: {field: y}, seasons: 12.42, fields: wind").names())
        .containsExactly("level", "slope", "season_12.42", "wind");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "response: {field: y}, seasons: [1] | at least 2 steps",
        "response: {field: y}, season: [24] | seasons",
        "response: {field: y}, fields: [y] | must all differ",
        "response: {field: y, family: poisson} | add model.components",
        "response: {} | model.response.field"
      })
  void refusesWithTheCause(String model, String cause) {
    assertThatThrownBy(() -> read(model))
        .isInstanceOf(JobFileException.class)
        .hasMessageContaining(cause);
  }

  private static Model read(String model) {
    return JobFile.parse("{clock: {step: 1h}, model: {" + model + "}}").model();
  }
}
