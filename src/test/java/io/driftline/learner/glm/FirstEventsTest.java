package io.driftline.learner.glm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.driftline.family.Prediction;
import io.driftline.testing.OneKey;
import java.util.Random;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a new key is told when its job file gives no prior. */
class FirstEventsTest {
  private static final String SALES =
      "{response: {field: y, family: poisson}, components: [{type: trend}, {type: regression, fields: [price]%s}]}";

  @ParameterizedTest
  @CsvSource({"0, 1", "0, 1e-5", "100, 1", "5000, 300"})
  void aGuessedVarianceCoversEachEarlyEvent(double level, double deviation) {
    OneKey model =
        new OneKey(
            "{response: {field: y, variance: learn}, components: [{type: trend, noise: 0}]}");
    Random random = new Random(1);
    int keys = 1000;
    double[] coverage = new double[20];
    for (int key = 0; key < keys; key++) {
      System.arraycopy(model.learner.start(), 0, model.state, 0, model.state.length);
      for (int i = 0; i < coverage.length; i++) {
        double y = level + deviation * random.nextGaussian();
        Prediction prediction = model.step(y);
        coverage[i] += prediction.lower[0] <= y && y <= prediction.upper[0] ? 1.0 / keys : 0;
      }
    }
    for (int i = 0; i < coverage.length; i++) {
      assertThat(coverage[i]).as("event %d", i + 1).isBetween(0.92, i < 5 ? 1.001 : 0.98);
    }
  }

  @Test
  void aLargeRegressorOnALogScaleActsTheSameInAnyUnit() {
    OneKey euros = new OneKey(SALES.formatted(""));
    OneKey cents = new OneKey(SALES.formatted(""));
    Random random = new Random(2);
    for (int i = 0; i < 300; i++) {
      double price = 100 + 20 * random.nextGaussian();
      double sold =
          PoissonDistribution.of(Math.exp(5 - 0.02 * price))
              .inverseCumulativeProbability(random.nextDouble());
      double mean = euros.step(sold, price).mean[0];
      assertThat(mean).isLessThan(1000);
      assertThat(cents.step(sold, 100 * price).mean[0]).isCloseTo(mean, withinPercentage(1e-3));
    }
    assertThat(euros.mean()[1]).isCloseTo(-0.02, within(0.002));
  }

  @Test
  void neitherAQuestionNorALargeValueNarrowsWhatItShouldNot() {
    OneKey asked = new OneKey(SALES.formatted(""));
    assertThat(asked.ask(Double.NaN, 1000).signalVariance[0]).isCloseTo(4 + 9, within(1e-9));
    assertThat(asked.state).isEqualTo(asked.learner.start());
    OneKey given = new OneKey(SALES.formatted(", prior: {variance: 1}"));
    assertThat(given.ask(Double.NaN, 100).signalVariance[0]).isEqualTo(4 + 1e4);
  }

  @Test
  void lagsOfLargeCountsKeepTheFirstForecastsInSight() {
    OneKey key =
        new OneKey(
            "{response: {field: y, family: poisson}, components: [{type: trend}, {type: lags, lags: 2}]}");
    for (int i = 0; i < 10; i++) {
      assertThat(key.step(20_000 + 100 * (i % 3)).mean[0]).isLessThan(1e5);
    }
  }
}
