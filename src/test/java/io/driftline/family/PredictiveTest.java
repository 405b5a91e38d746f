package io.driftline.family;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.sun.management.ThreadMXBean;
import io.driftline.math.Normal;
import io.driftline.math.StudentT;
import java.lang.management.ManagementFactory;
import java.util.SplittableRandom;
import org.apache.commons.numbers.gamma.RegularizedGamma;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The shortcuts and far tails of the predictive distributions. */
class PredictiveTest {
  /** The range crosses every border between the table, the expansion and the integrals. */
  @Test
  void poissonIntervalsAndScoresEqualBruteForce() {
    SplittableRandom random = new SplittableRandom(5);
    Step step = new Step(Families.poisson(), Update.MOMENTS);
    for (int i = 0; i < 60; i++) {
      double mean = random.nextDouble(-3, 6);
      double variance = Math.exp(random.nextDouble(-9, 0.5));
      double spread = Math.sqrt(variance + 1 / (1 + Math.exp(mean)));
      double y = Math.floor(Math.exp(mean + random.nextDouble(-3, 3) * spread));
      Prediction out = step.prior(mean, variance).predict(y);
      Dense prior = Dense.normal(step.signal.mean, step.signal.covariance, -1e9);
      assertThat(cdf(prior, out.lower[0])).isGreaterThanOrEqualTo(0.025);
      assertThat(cdf(prior, out.lower[0] - 1)).isLessThan(0.025);
      assertThat(cdf(prior, out.upper[0])).isGreaterThanOrEqualTo(0.975);
      assertThat(cdf(prior, out.upper[0] - 1)).isLessThan(0.975);
      double middle = (cdf(prior, y) + cdf(prior, y - 1)) / 2;
      if (middle < 1 - 1e-9) {
        assertThat(out.score[0])
            .isCloseTo(Oracles.STANDARD.inverseCumulativeProbability(middle), within(2e-4));
      }
    }
  }

  private static double cdf(Dense prior, double y) {
    return y < 0 ? 0 : prior.average(at -> RegularizedGamma.Q.value(y + 1, Math.exp(at[0])));
  }

  @Test
  void scoreOfACountIsAccurateFarOutAndKeepsGrowing() {
    Step step = new Step(Families.poisson(), Update.MOMENTS).prior(Math.log(5), 0);
    PoissonDistribution known = PoissonDistribution.of(5);
    double tail = known.survivalProbability(150) + known.probability(150) / 2;
    double score = step.predict(150).score[0];
    assertThat(score).isCloseTo(Oracles.STANDARD.inverseSurvivalProbability(tail), within(1e-4));
    step.prior(Math.log(5), 0.01);
    score = 0;
    for (double y = 10; y <= 1e15; y *= 10) {
      assertThat(step.predict(y).score[0]).isGreaterThan(score);
      score = step.prediction.score[0];
    }
    assertThat(score).isCloseTo(Math.log(1e15 / 5) / 0.1, withinPercentage(0.01));
  }

  @Test
  void hugeCountsAreLognormal() {
    Prediction out =
        new Step(Families.poisson(), Update.MOMENTS).prior(Math.log(1e12), 0.01).predict(1e12);
    assertThat(out.upper[0]).isCloseTo(1e12 * Math.exp(0.1959963985), withinPercentage(1e-6));
    assertThat(out.logDensity)
        .isCloseTo(Oracles.STANDARD.logDensity(0) - Math.log(1e11), within(1e-8));
  }

  @Test
  void longRunOfZerosForecastsLittleEvenWithAVagueSignal() {
    for (Update update : Update.values()) {
      Prediction out = new Step(Families.poisson(), update).prior(-30, 100).predict(0);
      assertThat(out.mean[0]).isBetween(0.0, 0.001);
      assertThat(out.upper[0]).isZero();
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, 1, 1.96, 5, 11.9, 12, 25, 31, 99, 1e6})
  void studentTEqualsCommonsStatistics(double dof) {
    TDistribution peer = TDistribution.of(dof);
    StudentT student = new StudentT();
    for (double level : Oracles.of(0.2, 0.95, 0.9999)) {
      double expected = peer.inverseSurvivalProbability((1 - level) / 2);
      assertThat(student.criticalValue(level, dof)).isCloseTo(expected, withinPercentage(1e-6));
      assertThat(StudentT.quantile((1 - level) / 2, dof))
          .isCloseTo(-expected, withinPercentage(1e-6));
    }
    for (double t : Oracles.of(-30, -4, -1, 0, 0.01, 2)) {
      double cdf = peer.cumulativeProbability(t);
      assertThat(StudentT.logDensity(t, dof)).isCloseTo(peer.logDensity(t), within(1e-9));
      assertThat(StudentT.cdf(t, dof)).isCloseTo(cdf, withinPercentage(1e-6));
      assertThat(StudentT.score(t, dof))
          .isCloseTo(Oracles.STANDARD.inverseCumulativeProbability(cdf), within(1e-6));
    }
    assertThat(StudentT.score(1e200, dof)).isFinite().isGreaterThan(StudentT.score(1e20, dof));
  }

  @ParameterizedTest
  @ValueSource(doubles = {-1e6, -50, -37, -21, -3, 0, 4})
  void normalScoreSurvivesUnderflow(double z) {
    assertThat(Normal.quantileOfLog(Normal.logCdf(z))).isCloseTo(z, within(1e-8));
    assertThat(Math.exp(Normal.logCdf(z)))
        .isCloseTo(Oracles.STANDARD.cumulativeProbability(z), withinPercentage(1e-9));
  }

  @Test
  void scalarSignalsAllocateNothing() {
    ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    Family[] families = {
      Families.gaussian(1),
      Families.gaussianLearnt(),
      Families.poisson(),
      Families.bernoulli(),
      Families.negativeBinomial(2),
      Families.gamma(3)
    };
    double[] y = {1};
    for (Family family : families) {
      for (Update update : family.updates()) {
        Step step = new Step(family, update);
        long before = 0;
        for (int i = 0; i < 1200; i++) {
          // The first calls load classes.
          before = i == 200 ? thread.getCurrentThreadAllocatedBytes() : before;
          step.signal.mean[0] = i % 7 - 2;
          step.signal.covariance[0] = Math.pow(10, i % 5 - 3);
          step.predict(y);
          step.update(y);
        }
        assertThat(thread.getCurrentThreadAllocatedBytes() - before)
            .as("%s %s", family, update)
            .isLessThan(8000);
      }
    }
  }

  @Test
  void countIntervalsNeverEndAtNegativeZero() {
    for (Update update : new Update[] {Update.MOMENTS, Update.CONJUGATE}) {
      Step step = new Step(Families.poisson(), update);
      for (int mean = -30; mean < 0; mean++) {
        for (double variance : new double[] {0.01, 1, 9, 26, 40}) {
          Prediction out = step.prior(mean, variance).predict(0);
          assertThat(Math.copySign(1, out.lower[0])).isOne();
          assertThat(Math.copySign(1, out.upper[0])).isOne();
        }
      }
    }
  }
}
