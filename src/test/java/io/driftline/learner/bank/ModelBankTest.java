package io.driftline.learner.bank;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.driftline.config.JobFile;
import io.driftline.family.Prediction;
import io.driftline.learner.Learner;
import io.driftline.learner.Model;
import io.driftline.testing.Noise;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.junit.jupiter.api.Test;

class ModelBankTest {
  private static final String GAUSSIAN = "gaussian, variance: 1";
  private static final double[] QUESTION = {Double.NaN};

  @Test
  void predictsTheMixtureOfItsCandidates() {
    Learner bank = bank(level(GAUSSIAN, 0, 0, 3), level(GAUSSIAN, 0, 3, 0));
    NormalDistribution one = NormalDistribution.of(0, 2);
    NormalDistribution other = NormalDistribution.of(3, 1);
    Prediction seen = predict(bank, bank.start(), 2);
    assertThat(seen.mean[0]).isCloseTo(1.5, within(1e-12));
    assertThat(seen.signalVariance[0]).isCloseTo(1.5 + 2.25, within(1e-12));
    assertThat(Math.exp(seen.logDensity))
        .isCloseTo((one.density(2) + other.density(2)) / 2, within(1e-12));
    assertThat(NormalDistribution.of(0, 1).cumulativeProbability(seen.score[0]))
        .isCloseTo(
            (one.cumulativeProbability(2) + other.cumulativeProbability(2)) / 2, within(1e-9));
    assertThat(
            (one.cumulativeProbability(seen.lower[0]) + other.cumulativeProbability(seen.lower[0]))
                / 2)
        .isCloseTo(0.025, within(1e-4));
    assertThat(
            (one.survivalProbability(seen.upper[0]) + other.survivalProbability(seen.upper[0])) / 2)
        .isCloseTo(0.025, within(1e-4));
  }

  @Test
  void oneEventReweighsByBayesRule() {
    Learner bank = bank(level(GAUSSIAN, 0, 0, 0), level(GAUSSIAN, 0, 1, 0));
    double[] state = bank.start();
    bank.update(state, new double[] {2}, 1);
    double[] mean = new double[1];
    double[] variance = new double[1];
    bank.estimate(state, mean, variance);
    double second = 1 / (1 + Math.exp(-2 + 0.5));
    assertThat(mean[0]).isCloseTo(second, within(1e-12));
    assertThat(variance[0]).isCloseTo(second * (1 - second), within(1e-12));
  }

  @Test
  void countsGetWholeEndsNearThoseOfTheMixture() {
    Learner bank =
        bank(level("poisson", 0, Math.log(6), 1e-9), level("poisson", 0, Math.log(12), 1e-9));
    Prediction seen = predict(bank, bank.start(), Double.NaN);
    assertThat(seen.lower[0])
        .isEqualTo(Math.rint(seen.lower[0]))
        .isCloseTo(quantile(0.025), within(1.0));
    assertThat(seen.upper[0])
        .isEqualTo(Math.rint(seen.upper[0]))
        .isCloseTo(quantile(0.975), within(1.0));
  }

  @Test
  void followsWhicheverCandidateFitsLately() {
    Learner bank = bank(level(GAUSSIAN, 0, 0, 10), level(GAUSSIAN, 9, 0, 10));
    double[] state = bank.start();
    feed(bank, state, Noise.gaussian(0, 1).draw(500, 1));
    assertThat(predict(bank, state, 0).signalVariance[0]).isLessThan(0.01);
    double[] walk = Noise.gaussian(0, 3).draw(50, 2);
    Arrays.parallelPrefix(walk, Double::sum);
    feed(bank, state, walk);
    assertThat(predict(bank, state, 0).signalVariance[0]).isGreaterThan(9);
  }

  @Test
  void refusesCandidatesThatDiffer() {
    Model other = JobFile.parse("{clock: {step: event}, model: {response: {field: z}}}").model();
    assertThatIllegalArgumentException().isThrownBy(() -> bank(level(GAUSSIAN, 0, 0, 1), other));
  }

  private static double quantile(double probability) {
    int count = 0;
    while (PoissonDistribution.of(6).cumulativeProbability(count)
            + PoissonDistribution.of(12).cumulativeProbability(count)
        < 2 * probability) {
      count++;
    }
    return count;
  }

  private static void feed(Learner learner, double[] state, double[] series) {
    for (double y : series) {
      learner.update(state, new double[] {y}, 1);
      learner.advance(state, 1, 1, QUESTION);
    }
  }

  private static Prediction predict(Learner learner, double[] state, double y) {
    Prediction prediction = new Prediction(0.95, 1, 1);
    learner.predict(state, new double[] {y}, prediction);
    return prediction;
  }

  private static Learner bank(Model... candidates) {
    return ModelBank.of(List.of(candidates)).newLearner();
  }

  private static Model level(String family, double noise, double mean, double variance) {
    return JobFile.parse(
            """
            clock: {step: event}
            model:
              response: {field: y, family: %s}
              components: [{type: trend, order: 1, noise: %s, prior: {mean: %s, variance: %s}}]
            """
                .formatted(family, noise, mean, variance))
        .model();
  }
}
