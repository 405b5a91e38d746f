package io.driftline.config.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.driftline.config.JobFile;
import io.driftline.config.JobFileException;
import io.driftline.learner.Model;
import io.driftline.learner.auto.AutoModel;
import io.driftline.learner.auto.Bounds;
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

  @Test
  void nullLeavesABoundOpen() {
    assertThat(((AutoModel) read("response: {field: y}, bounds: [0, null]")).bounds())
        .isEqualTo(new Bounds(0, Double.POSITIVE_INFINITY));
    assertThat(((AutoModel) read("response: {field: y}, bounds: [null, 1.5]")).bounds())
        .isEqualTo(new Bounds(Double.NEGATIVE_INFINITY, 1.5));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "response: {field: y}, seasons: [1] | at least 2 steps",
        "response: {field: y}, season: [24] | seasons",
        "response: {field: y}, fields: [y] | must all differ",
        "response: {field: y, family: poisson} | add model.components",
        "response: {field: y}, bounds: 100 | a lower and an upper bound",
        "response: {field: y}, bounds: [5, 5] | less than the upper",
        "response: {field: y}, bounds: [0, high] | model.bounds",
        "response: {field: y}, holidays: {country: US, region: zz} | region",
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
