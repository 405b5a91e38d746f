package io.driftline.learner.glm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.driftline.family.Outcome;
import io.driftline.family.Prediction;
import java.util.Random;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StabilityTest {
  @ParameterizedTest
  @ValueSource(strings = {"noise: 0", "discount: 0.95"})
  void tenMillionCollinearUpdatesStaySemiDefinite(String drift) {
    Series series =
        Series.of(
            "{field: y, variance: 1}", "{type: regression, fields: [x, x3, zero], " + drift + "}");
    SplittableRandom random = new SplittableRandom(1);
    double[] values = new double[4];
    for (int i = 0; i < 10_000_000; i++) {
      values[1] = random.nextDouble(-2, 2);
      values[2] = 3 * values[1];
      values[0] = 2 * values[1] + random.nextDouble(-1, 1);
      series.advance(1, values);
      series.learner.update(series.state, values, 1);
    }
    series.assertSemiDefinite();
    assertThat(series.covariance().elementMaxAbs()).isLessThan(1.01e8);
    Prediction prediction = series.predict(Double.NaN, 1, 3, 0);
    assertThat(prediction.mean[0]).isCloseTo(2, within(0.3));
    assertThat(prediction.signalVariance[0]).isLessThan(0.1);
  }

  @Property(tries = 60, seed = "1")
  void wildScalesStaySemiDefinite(
      @ForAll @IntRange(min = -8, max = 8) int magnitude,
      @ForAll @IntRange(min = -8, max = 8) int variance,
      @ForAll long seed) {
    Series series =
        Series.of(
            "{field: y, variance: 1e" + variance + "}",
            "{type: trend, order: 2, noise: 0}",
            "{type: regression, fields: [a, b, c], discount: 0.99, prior: {variance: 1e6}}");
    Random random = new Random(seed);
    for (int i = 0; i < 300; i++) {
      double a = Math.pow(10, magnitude) * (1 + 1e-4 * random.nextGaussian());
      series.step(random.nextGaussian(), a, 0.1 * a, random.nextGaussian());
    }
    series.assertSemiDefinite();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          poisson   | moments   | {type: trend, discount: 0.95}
          poisson   | taylor    | {type: trend, discount: 0.95}
          poisson   | laplace   | {type: trend, discount: 0.8}
          poisson   | conjugate | {type: trend, discount: 0.95}
          poisson   | moments   | {type: trend, order: 2, discount: 0.9}, {type: seasonal, period: 7, discount: 0.98}
          poisson   | taylor    | {type: trend, order: 2, discount: [0.9]}, {type: seasonal, period: 7, discount: 0.98}
          poisson   | moments   | {type: trend, discount: 0.9, prior: {variance: 100}}, {type: seasonal, period: 24, discount: 0.99}
          poisson   | conjugate | {type: trend, order: 2, discount: 0.95}, {type: seasonal, period: 7, discount: 0.98}
          poisson   | moments   | {type: trend, noise: 0.1}
          poisson   | moments   | {type: trend, order: 2, noise: 0.01}
          bernoulli | moments   | {type: trend, discount: 0.95}
          bernoulli | taylor    | {type: trend, order: 2, discount: 0.9}, {type: seasonal, period: 7, discount: 0.98}
          bernoulli | conjugate | {type: trend, discount: 0.9}
          """)
  void aLongRunOfZerosKeepsASmallForecastAndRecovers(String family, String update, String parts) {
    String response = "{field: y, family: " + family + "}";
    Series series = new Series(Series.model("step: 1d", "update: " + update, response, parts));
    for (int t = 0; t < 100; t++) {
      series.step(t % 3 == 0 ? 1 : 0);
    }
    for (int t = 0; t < 5000; t++) {
      Prediction prediction = series.step(0);
      assertThat(prediction.mean[0]).as("at %d", t).isLessThan(t < 300 ? 2 : 0.05);
      assertThat(prediction.upper[0]).as("at %d", t).isLessThanOrEqualTo(t < 300 ? 10 : 0);
    }
    assertThat(series.prediction.signalVariance[0]).isLessThan(12);
    series.assertSemiDefinite();
    double recovered = 0;
    for (int t = 0; t < 200; t++) {
      recovered = series.step(1).mean[0];
    }
    assertThat(recovered).isCloseTo(1, within(0.35));
  }

  @Test
  void aLongRunOfOnesIsHeldToo() {
    Series series = Series.of("{field: y, family: bernoulli}", "{type: trend, discount: 0.9}");
    for (int t = 0; t < 5000; t++) {
      series.step(1);
    }
    assertThat(series.prediction.lower[0]).isEqualTo(1);
    assertThat(series.prediction.signalVariance[0]).isLessThan(3);
  }

  @Test
  void aSignalWithNoVarianceLearnsNothing() {
    Series series = Series.of("{field: y, family: poisson}", "{type: regression, fields: [x]}");
    double[] before = series.state.clone();
    assertThat(series.step(3, 0).mean[0]).isCloseTo(1, within(1e-12));
    assertThat(series.state).isEqualTo(before);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{field: y, variance: 1}",
        "{field: y, variance: learn}",
        "[{field: z, variance: 1}, {field: y, family: poisson}]"
      })
  void anUpdateThatFailsChangesNothing(String response) {
    Series series =
        Series.of(response, "{type: trend}", "{type: regression, fields: [x], feeds: y}");
    double[] values = series.model.fields().stream().mapToDouble(field -> 500).toArray();
    for (int seen = 0; seen < 2; seen++) {
      double[] before = series.state.clone();
      values[values.length - 1] = 1e200;
      assertThat(series.learner.update(series.state, values, 1)).isEqualTo(Outcome.FAILED);
      assertThat(series.state).isEqualTo(before);
      values[values.length - 1] = 1;
      series.step(values);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "learn, 1e6, 1e4",
    "learn, 1e6, 1",
    "learn, 1e-6, 1e-8",
    "learn, 0, 1e5",
    "learn, 0, 1e-5",
    "1, 1e9, 1",
    "1e8, 1e6, 1e4"
  })
  void defaultsSuitDataOfAnySize(String variance, double level, double deviation) {
    Series series =
        Series.of(
            "{field: y, variance: " + variance + "}",
            "{type: trend, order: 2}",
            "{type: seasonal, period: 7}",
            "{type: regression, fields: [price]}");
    Random random = new Random(2);
    double covered = 0;
    double width = 0;
    for (int t = 0; t < 440; t++) {
      double price = 100 + random.nextGaussian();
      double y =
          level + deviation * (random.nextGaussian() + 5 * (t % 7) - 2 * (price - 100) + 0.1 * t);
      Prediction prediction = series.step(y, price);
      if (t >= 40) {
        covered += prediction.lower[0] <= y && y <= prediction.upper[0] ? 1 : 0;
        width += (prediction.upper[0] - prediction.lower[0]) / deviation;
      }
    }
    assertThat(covered / 400).isBetween(0.92, 0.99);
    assertThat(width / 400).as("3.92 for an oracle").isLessThan(4.8);
    assertThat(series.mean("price") / deviation).isCloseTo(-2, within(0.2));
  }

  @Test
  void aVarianceIsLearntFromAGuessFarBelowTheGivenNoise() {
    Series series = Series.of("{field: y, variance: learn}", "{type: trend, noise: 100}");
    Random random = new Random(3);
    double level = 0;
    series.step(0);
    for (int t = 0; t < 500; t++) {
      level += 10 * random.nextGaussian();
      series.step(level + 100 * random.nextGaussian());
    }
    assertThat(series.prediction.upper[0] - series.prediction.mean[0]).isBetween(170.0, 240.0);
  }

  @Test
  void zerosAreHeldAmongSeveralResponses() {
    String responses = "[{field: a, family: poisson}, {field: b, family: poisson}]";
    Series series =
        new Series(
            Series.model("step: 1d", "update: taylor", responses, "{type: trend, discount: 0.9}"));
    for (int t = 0; t < 2000; t++) {
      series.step(0, 5);
    }
    assertThat(series.prediction.upper[0]).isZero();
    assertThat(series.prediction.signalVariance[0]).isLessThan(3);
    assertThat(series.prediction.mean[1]).isCloseTo(5, within(0.1));
  }

  @Test
  void defaultsSuitLargeCounts() {
    Series series =
        Series.of("{field: y, family: poisson}", "{type: trend}", "{type: seasonal, period: 7}");
    series.step(1e6);
    assertThat(Math.exp(series.step(1e6).signalMean[0])).isCloseTo(1e6, within(1e4));
  }
}
