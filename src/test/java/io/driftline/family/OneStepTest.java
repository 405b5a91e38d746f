package io.driftline.family;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.Trigamma;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.aggregator.ArgumentsAccessor;
import org.junit.jupiter.params.provider.CsvSource;

/** Single updates of a scalar signal whose answers are known. */
class OneStepTest {
  /** The exact values are from dense integration. */
  @ParameterizedTest
  @CsvSource({
    "poisson, 0, 1, -0.5, 0.5, -0.678066, 0.621114, -0.962972",
    "poisson, 3, 1, 1, 0.5, 0.687266, 0.322806, -2.516535",
    "poisson, 1000, 1, 499.5, 0.5, 6.900328, 0.00100644, -31.658386",
    "bernoulli, 1, 25, 1.724138, 3.448276, 3.757243, 10.883127, -0.693147"
  })
  void taylorOvershootsAndMomentsAreExact(ArgumentsAccessor row) {
    Family family = row.getString(0).equals("poisson") ? Families.poisson() : Families.bernoulli();
    double y = row.getDouble(1);
    Step taylor = new Step(family, Update.TAYLOR).prior(0, row.getDouble(2));
    assertThat(taylor.update(y)).isEqualTo(Outcome.LEARNT);
    assertThat(taylor.mean()).isCloseTo(row.getDouble(3), within(1e-6));
    assertThat(taylor.variance()).isCloseTo(row.getDouble(4), within(1e-6));

    Step moments = new Step(family, Update.MOMENTS).prior(0, row.getDouble(2));
    assertThat(moments.predict(y).logDensity).isCloseTo(row.getDouble(7), within(2e-6));
    moments.update(y);
    assertThat(moments.mean()).isCloseTo(row.getDouble(5), within(2e-6));
    assertThat(moments.variance()).isCloseTo(row.getDouble(6), withinPercentage(1e-3));
  }

  @Test
  void taylorFallsBackToTheModeWhereItsStepIsUnusable() {
    Step overflow = new Step(Families.poisson(), Update.TAYLOR).prior(0, 1);
    assertThat(overflow.update(1e6)).isEqualTo(Outcome.FALLBACK);
    assertThat(Math.exp(overflow.mean()) + overflow.mean()).isCloseTo(1e6, within(1e-4));

    // The step would end at the rate −3.5; the mode solves 1 / λ − 10 − (λ − 1) = 0.
    Step negative = new Step(Families.exponentialRate(), Update.TAYLOR).prior(1, 1);
    assertThat(negative.update(10)).isEqualTo(Outcome.FALLBACK);
    assertThat(negative.mean()).isCloseTo((Math.sqrt(85) - 9) / 2, within(1e-12));
  }

  @Test
  void vaguePriorIsCutInHalfByAZero() {
    double variance = 1e12;
    for (Family family : new Family[] {Families.poisson(), Families.bernoulli(Link.PROBIT)}) {
      Step step = new Step(family, Update.MOMENTS).prior(0, variance);
      assertThat(step.predict(0).logDensity).isCloseTo(Math.log(0.5), within(1e-5));
      step.update(0);
      assertThat(step.mean()).isCloseTo(-Math.sqrt(2 * variance / Math.PI), withinPercentage(1e-3));
      assertThat(step.variance()).isCloseTo(variance * (1 - 2 / Math.PI), withinPercentage(1e-3));
    }
  }

  @ParameterizedTest
  @CsvSource({"1", "7", "1e12"})
  void vaguePriorLeavesTheLikelihoodOfACount(double y) {
    Step step = new Step(Families.poisson(), Update.MOMENTS).prior(0, 1e9);
    step.update(y);
    assertThat(step.mean()).isCloseTo(Digamma.value(y), within(1e-6));
    assertThat(step.variance()).isCloseTo(Trigamma.value(y), withinPercentage(1e-3));
  }

  /** Static coefficients add up millions of such gains, each far below the quadrature's error. */
  @Test
  void tinyGainInPrecisionIsKept() {
    Step step = new Step(Families.poisson(), Update.MOMENTS).prior(1, 1e-9);
    step.update(2);
    assertThat(1 / step.variance() - 1e9).isCloseTo(Math.E, withinPercentage(0.01));
  }

  @Test
  void gammaOfUnknownShapeUpdatesItsConjugatePriorExactly() {
    double y = 5;
    Step step =
        new Step(Families.gammaDynamicShape(), Update.CONJUGATE)
            .prior(Oracles.of(1, 1.5), Oracles.of(0.05, 0, 0, 0.1));
    double logDensity = step.predict(y).logDensity;
    step.update(y);

    double a = 1 / (3 * Math.sqrt(1 + 0.2 / 3) - 3);
    double expectedShape = Math.exp(1.55);
    double c = 1 / (3 * Math.sqrt(1 + 0.1 / 3) - 3) / expectedShape;
    Dense prior = new Dense(new ArrayList<>(), new ArrayList<>());
    for (double logShape = -2; logShape < 4; logShape += 0.05) {
      double shape = Math.exp(logShape);
      double outer = GammaDistribution.of(a, expectedShape / a).density(shape) * shape;
      GammaDistribution rate = GammaDistribution.of(c * shape, 1 / (c * shape * Math.exp(0.975)));
      for (double logMean = -2; logMean < 8; logMean += 0.04) {
        prior.add(outer * rate.density(Math.exp(-logMean)) * Math.exp(-logMean), logMean, logShape);
      }
    }
    Dense posterior = prior.times(at -> Oracles.gamma(at[0], Math.exp(at[1])).logDensity(y));
    double density = prior.average(at -> Oracles.gamma(at[0], Math.exp(at[1])).density(y));
    assertThat(logDensity).isCloseTo(Math.log(density), within(1e-6));
    assertThat(step.signal.updatedMean[1]).isCloseTo(posterior.mean(1), within(1e-6));
    assertThat(step.signal.updatedCovariance[3])
        .isCloseTo(posterior.covariance(1, 1), within(1e-6));
    // The mean's moments are taken at the expected shape, which drops a share of about 1 / a.
    assertThat(step.mean()).isCloseTo(posterior.mean(0), within(0.005));
    assertThat(step.variance()).isCloseTo(posterior.covariance(0, 0), withinPercentage(120 / a));
  }

  @ParameterizedTest
  @CsvSource({"0.5, 6", "1, 6", "2, 30"})
  void outlierThatEitherSignalCouldExplainKeepsBothPeaks(double variance, double y) {
    double[] mean = {0, -3};
    double[] covariance = {y * y / 60, 0, 0, variance};
    Step step =
        new Step(Families.gaussianDynamicVariance(), Update.MOMENTS).prior(mean, covariance);
    step.update(y);
    Dense posterior = new Dense(new ArrayList<>(), new ArrayList<>());
    for (double u = -12; u < 15; u += 0.01) {
      double total = covariance[0] + Math.exp(u);
      double log = -(u + 3) * (u + 3) / (2 * covariance[3]) - y * y / (2 * total);
      posterior.add(Math.exp(log + 30) / Math.sqrt(total), y * covariance[0] / total, u);
    }
    assertThat(step.mean()).isCloseTo(posterior.mean(0), withinPercentage(0.01));
    assertThat(step.signal.updatedCovariance[3])
        .isCloseTo(posterior.covariance(1, 1), withinPercentage(0.01));
  }

  @Test
  void conjugateUpdatesHandOverWhereTheyWouldRunAway() {
    Step zeros = new Step(Families.poisson(), Update.CONJUGATE).prior(-5, 9);
    assertThat(zeros.update(0)).isEqualTo(Outcome.FALLBACK);
    assertThat(zeros.variance()).isLessThan(9);

    Step revived = new Step(Families.bernoulli(), Update.CONJUGATE).prior(-12, 2);
    assertThat(revived.update(1)).isEqualTo(Outcome.FALLBACK);
    // So far out the likelihood is exp λ, which shifts a normal by its variance.
    assertThat(revived.mean()).isCloseTo(-10, within(1e-3));
  }
}
