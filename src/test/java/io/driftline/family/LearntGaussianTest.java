package io.driftline.family;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A static level, learnt together with its variance. */
class LearntGaussianTest {
  @ParameterizedTest
  @CsvSource({"0, 1e-6", "1, 1e-4", "0, 1", "1000, 0.1", "0, 300"})
  void defaultsFindTheSampleVarianceAtAnyScale(double level, double deviation) {
    Random random = new Random(2);
    Step step = new Step(Families.gaussianLearnt(1, 1), Update.MOMENTS).prior(0, 1e7);
    double[] noise = random.doubles(200).map(unused -> random.nextGaussian()).toArray();
    double squares = 0;
    for (double error : noise) {
      squares += error * error;
      step.update(level + deviation * error);
      step.prior(step.mean(), step.variance());
    }
    double expected = 1.96 * deviation * Math.sqrt(squares / noise.length);
    Prediction out = step.predict(Double.NaN);
    assertThat(out.upper[0] - out.mean[0]).isCloseTo(expected, withinPercentage(3));
  }

  @Test
  void constantSeriesNeitherCollapsesNorStaysStuck() {
    Step step = new Step(Families.gaussianLearnt(), Update.MOMENTS).prior(0, 100);
    for (int i = 0; i < 100_000; i++) {
      assertThat(step.update(0)).isEqualTo(Outcome.LEARNT);
      step.prior(step.mean(), step.variance() / 0.9);
    }
    assertThat(step.predict(1).score[0]).isFinite().isGreaterThan(10);
    assertThat(step.update(1)).isEqualTo(Outcome.LEARNT);
    assertThat(step.prior(step.mean(), step.variance()).predict(1).upper[0]).isGreaterThan(0.2);
  }
}
