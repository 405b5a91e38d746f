package io.driftline.learner.glm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The expected medians come from a separate numpy implementation, on other random draws. */
class OnlineLogisticTest {
  // One run's estimates have a deviation of about 0.07, so two medians of 20 differ by about 0.028.
  private static final double SAMPLING_ERROR = 0.07;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0.1 | update: taylor | 0.74 | 1.59",
        "0.1 | update: moments | 0.77 | 1.65",
        "0.1 | batch: {size: 16} | 0.69 | 1.50",
        "10 | update: taylor | 0.95 | 1.90",
        "10 | update: moments | 1.01 | 2.00",
        "10 | batch: {size: 16} | 0.77 | 1.60"
      })
  void reproducesTheNotesExperiment(double prior, String keys, double intercept, double slope) {
    assertThat(LogisticExperiment.online(prior, keys))
        .containsExactly(new double[] {intercept, slope}, within(SAMPLING_ERROR));
  }

  @ParameterizedTest
  @CsvSource({"0.1, 0.92, 1.88", "10, 1.00, 1.99"})
  void theDataAreThoseOfTheNote(double prior, double intercept, double slope) {
    assertThat(LogisticExperiment.offline(prior))
        .containsExactly(new double[] {intercept, slope}, within(SAMPLING_ERROR));
  }
}
