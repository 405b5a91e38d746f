package io.driftline.family;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Missing entries, singular priors and many categories. */
class VectorFamiliesTest {
  @Test
  void missingEntryLeavesTheOthersMargin() {
    Family family =
        Families.multivariateGaussian(List.of("a", "b"), new double[][] {{4, 1.2}, {1.2, 1}});
    Step step = new Step(family, Update.MOMENTS).prior(Oracles.of(0, 0), Oracles.of(2, 1, 1, 3));
    Prediction out = step.predict(Double.NaN, 2);
    assertThat(out.logDensity)
        .isCloseTo(Oracles.STANDARD.logDensity(1) - Math.log(2), within(1e-12));
    assertThat(out.score[0]).isNaN();
    step.update(Double.NaN, 2);
    assertThat(step.signal.updatedMean).containsExactly(Oracles.of(0.5, 1.5), within(1e-12));
    assertThat(step.signal.updatedCovariance)
        .containsExactly(Oracles.of(1.75, 0.25, 0.25, 0.75), within(1e-12));
  }

  @Test
  void singularPriorMovesOnlyAlongItsLine() {
    for (Oracle oracle : Oracles.all()) {
      if (oracle.signal().length == 2) {
        double[] covariance = {0.04, -0.06, -0.06, 0.09};
        Step step = new Step(oracle.family(), Update.MOMENTS).prior(oracle.signal(), covariance);
        assertThat(step.update(oracle.y())).isEqualTo(Outcome.LEARNT);
        Dense posterior =
            Dense.normal(oracle.signal(), covariance, -1e9)
                .times(at -> oracle.logDensity().applyAsDouble(oracle.y(), at));
        assertThat(step.signal.updatedMean)
            .as(oracle.name())
            .containsExactly(Oracles.of(posterior.mean(0), posterior.mean(1)), within(1e-5));
        assertThat(step.signal.updatedCovariance[1])
            .isCloseTo(posterior.covariance(0, 1), within(1e-5));
      }
    }
  }

  /** When the other odds are known, one category against the rest is a binomial. */
  @ParameterizedTest
  @CsvSource({
    "2, 1, 25, 0.001",
    "3, 1, 25, 0.001",
    "5, 1, 4, 0.002",
    "5, 40, 1, 0.001",
    "12, 1, 1, 0.01",
    "12, 40, 1, 0.02"
  })
  void oneUncertainCategoryIsABinomial(
      int categories, double trials, double variance, double tolerance) {
    Step step = new Step(Families.multinomial(names(categories)), Update.MOMENTS);
    step.signal.covariance[0] = variance;
    double[] y = new double[categories];
    y[0] = Math.ceil(trials / 4);
    y[1] = trials - y[0];
    assertThat(step.update(y)).isEqualTo(Outcome.LEARNT);

    double others = Math.log(categories - 1);
    Step binomial =
        new Step(Families.binomial(), Update.MOMENTS).prior(-others, variance).trials(trials);
    binomial.update(y[0]);
    assertThat(step.mean() - others)
        .isCloseTo(binomial.mean(), within(tolerance * Math.sqrt(binomial.variance())));
    assertThat(step.variance())
        .isCloseTo(binomial.variance(), within(3 * tolerance * binomial.variance()));
  }

  @ParameterizedTest
  @CsvSource({"5", "12", "40"})
  void manyVagueCategoriesFindTheirShares(int categories) {
    Step step = new Step(Families.multinomial(names(categories)), Update.MOMENTS);
    for (int i = 0; i < categories - 1; i++) {
      step.signal.mean[i] = i % 2 == 0 ? 30 : -30;
      step.signal.covariance[i * categories] = 1e4;
    }
    double[] y = IntStream.rangeClosed(1, categories).mapToDouble(i -> 1000.0 * i).toArray();
    assertThat(step.update(y)).isEqualTo(Outcome.LEARNT);
    assertThat(step.mean()).isCloseTo(-Math.log(categories), within(0.002));
    assertThat(step.variance()).isCloseTo(1 / y[0] + 1 / y[categories - 1], within(1e-5));
  }

  @ParameterizedTest
  @CsvSource({"MOMENTS, 0.4", "MOMENTS, 30", "CONJUGATE, 0.4", "CONJUGATE, 30"})
  void gammaLearnsItsMeanAndShapeFromAVaguePrior(Update update, double shape) {
    Step step =
        new Step(Families.gammaDynamicShape(), update)
            .prior(Oracles.of(0, 0), Oracles.of(9, 0, 0, 9));
    for (double y :
        Oracles.gamma(2, shape).createSampler(new SplitMix64(3)).samples(2000).toArray()) {
      step.update(y);
      step.prior(step.signal.updatedMean, step.signal.updatedCovariance);
    }
    // Four standard errors of the maximum-likelihood estimates.
    assertThat(step.mean()).isCloseTo(2, within(4 / Math.sqrt(2000 * shape)));
    assertThat(step.signal.updatedMean[1])
        .isCloseTo(Math.log(shape), within(4 * Math.sqrt(2.0 / 2000)));
  }

  private static List<String> names(int count) {
    return IntStream.range(0, count).mapToObj(Integer::toString).toList();
  }
}
