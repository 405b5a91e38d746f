package io.driftline.family;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.driftline.family.dispersion.DynamicGaussian;
import io.driftline.family.multinomial.Multinomial;
import io.driftline.family.scalar.CustomFamily;
import io.driftline.family.scalar.Exponential;
import io.driftline.family.scalar.ScalarFamily;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What every family promises, under every link and update. */
class FamilyContractTest {
  private static final double DIFFERENCE = 1e-4;

  static Stream<Arguments> everyUpdate() {
    return Oracles.all().stream()
        .flatMap(oracle -> oracle.family().updates().stream().map(u -> Arguments.of(oracle, u)));
  }

  /** Taylor and laplace predict as moments does, which the dense integrals confirm. */
  static Stream<Arguments> everyPredictive() {
    return everyUpdate()
        .filter(pair -> pair.get()[1] == Update.MOMENTS || pair.get()[1] == Update.CONJUGATE);
  }

  @ParameterizedTest(name = "{0}, {1}")
  @MethodSource("everyUpdate")
  void updateIsWhatItsNameSays(Oracle oracle, Update update) {
    double[] variances =
        update == Update.CONJUGATE ? Oracles.of(0.02) : Oracles.of(0.02, 0.3, wide(oracle));
    for (double variance : variances) {
      for (double weight : Oracles.of(1, 2.5)) {
        Step step = step(oracle, update, variance);
        step.predict(oracle.y());
        step.seen.weight = weight;
        assertThat(step.update(oracle.y())).isEqualTo(Outcome.LEARNT);
        ToDoubleFunction<double[]> likelihood = weighted(oracle, weight);
        switch (update) {
          case TAYLOR -> assertOneStep(oracle, step, likelihood);
          case LAPLACE -> assertMode(step, likelihood);
          case MOMENTS -> assertMoments(step, grid(oracle, step).times(likelihood), 1e-4, true);
          // Its prior has another shape, and keeps no correlation between a mean and a spread.
          case CONJUGATE ->
              assertMoments(
                  step, grid(oracle, step).times(likelihood), 0.07, oracle.y().length > 1);
        }
      }
    }
  }

  @ParameterizedTest(name = "{0}, {1}")
  @MethodSource("everyUpdate")
  void predictiveEqualsDenseIntegration(Oracle oracle, Update update) {
    boolean conjugate = update == Update.CONJUGATE;
    double[] variances =
        update == Update.MOMENTS ? Oracles.of(0.003, 0.2, wide(oracle)) : Oracles.of(0.02);
    // A multinomial's margins are approximate.
    boolean margins = oracle.family() instanceof Multinomial && oracle.trials() > 1;
    double tolerance = conjugate ? 0.01 : 2e-5;
    double cdfTolerance = margins ? 0.02 : tolerance;
    for (double variance : variances) {
      Step step = step(oracle, update, variance);
      Prediction out = step.predict(oracle.y());
      Dense prior = grid(oracle, step);
      double density =
          prior.average(at -> Math.exp(oracle.logDensity().applyAsDouble(oracle.y(), at)));
      assertThat(out.logDensity).isCloseTo(Math.log(density), within(3 * tolerance));
      double mean =
          oracle.family() instanceof Exponential
              ? 1 / prior.mean(0)
              : prior.average(oracle.mean()::apply);
      assertThat(out.mean[0]).isCloseTo(mean, within(tolerance * Math.abs(mean)));
      double y = oracle.y()[0];
      double middle =
          (cdf(oracle, prior, y) + cdf(oracle, prior, oracle.discrete() ? y - 1 : y)) / 2;
      assertThat(Oracles.STANDARD.cumulativeProbability(out.score[0]))
          .isCloseTo(middle, within(cdfTolerance));
      assertQuantile(oracle, prior, out.lower[0], 0.025, cdfTolerance / 2);
      assertQuantile(oracle, prior, out.upper[0], 0.975, cdfTolerance / 2);
      assertThat(step.expectation(oracle.signal())[0] * oracle.trials())
          .isCloseTo(oracle.mean().apply(oracle.signal()), within(1e-10));
    }
  }

  @ParameterizedTest(name = "{0}, {1}")
  @MethodSource("everyPredictive")
  void intervalsCoverDataDrawnFromTheModel(Oracle oracle, Update update) {
    UniformRandomProvider random = new SplitMix64(7);
    ContinuousDistribution.Sampler normal = Oracles.STANDARD.createSampler(random);
    Step step = step(oracle, update, 0.1);
    double[] covariance = step.signal.covariance;
    // A continuous response's interval is the same for every draw, which makes draws cheap.
    int draws = oracle.discrete() ? 8000 : 40_000;
    Prediction out = step.predict(oracle.y());
    int covered = 0;
    for (int i = 0; i < draws; i++) {
      double[] signal = oracle.signal().clone();
      double first = normal.sample() * Math.sqrt(covariance[0]);
      signal[0] += first;
      if (signal.length > 1) {
        double slope = covariance[1] / covariance[0];
        signal[1] +=
            slope * first + normal.sample() * Math.sqrt(covariance[3] - slope * covariance[1]);
      }
      double[] y = oracle.draw().apply(signal, random);
      if (oracle.discrete()) {
        step.predict(y);
        double pit =
            Oracles.STANDARD.cumulativeProbability(out.score[0])
                + (random.nextDouble() - 0.5) * firstMass(oracle, y, out);
        covered += pit >= 0.025 && pit <= 0.975 ? 1 : 0;
      } else {
        covered += y[0] >= out.lower[0] && y[0] <= out.upper[0] ? 1 : 0;
      }
    }
    assertThat(covered / (double) draws).isBetween(0.94, 0.96);
  }

  @ParameterizedTest(name = "{0}, {1}")
  @MethodSource("everyUpdate")
  void knownSignalGivesThePlainDistributionAndStaysPut(Oracle oracle, Update update) {
    Step step = step(oracle, update, 0);
    assertThat(step.predict(oracle.y()).logDensity)
        .isCloseTo(oracle.logDensity().applyAsDouble(oracle.y(), oracle.signal()), within(1e-9));
    assertThat(step.update(oracle.y())).isNotEqualTo(Outcome.FAILED);
    assertThat(step.signal.updatedMean).containsExactly(oracle.signal(), within(1e-12));
    assertThat(step.signal.updatedCovariance).containsOnly(new double[] {0}, within(0.0));
  }

  @ParameterizedTest(name = "{0}, {1}")
  @MethodSource("everyUpdate")
  void questionGetsTheSameForecastAsAnEvent(Oracle oracle, Update update) {
    Prediction event = step(oracle, update, 0.3).predict(oracle.y());
    double[] missing = new double[oracle.y().length];
    Arrays.fill(missing, Double.NaN);
    Step step = step(oracle, update, 0.3);
    Prediction question = step.predict(missing);
    assertThat(oracle.family().validate(step.seen)).isNull();
    assertThat(question.mean).containsExactly(event.mean);
    assertThat(question.lower).containsExactly(event.lower);
    assertThat(question.upper).containsExactly(event.upper);
    assertThat(question.logDensity).isNaN();
    assertThat(question.score[0]).isNaN();
  }

  @ParameterizedTest(name = "{0}, {1}")
  @MethodSource("everyUpdate")
  @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void extremesStayFinite(Oracle oracle, Update update) {
    for (double mean : Oracles.of(-700, 0, 700)) {
      for (double variance : Oracles.of(0, 1e-9, 1, 1e7)) {
        Step step = step(oracle, update, variance);
        Arrays.fill(step.signal.mean, mean);
        for (double y : Oracles.of(0, 1e-9, 1, 1e12)) {
          step.seen.y[0] = y;
          step.trials(oracle.family().takesTrials() ? 2e12 : 1);
          if (oracle.family().validate(step.seen) == null) {
            assertFinite(step, "f=%s Q=%s y=%s".formatted(mean, variance, y));
          }
        }
      }
    }
  }

  private static void assertFinite(Step step, String where) {
    Prediction out = step.predict(step.seen.y);
    assertThat(out.logDensity).as(where).isFinite();
    for (int i = 0; i < out.mean.length; i++) {
      assertThat(Double.isInfinite(out.mean[i])).as(where).isFalse();
      assertThat(out.score[i]).as(where).isFinite();
      assertThat(out.lower[i]).as(where).isFinite();
      assertThat(out.upper[i]).as(where).isFinite().isGreaterThanOrEqualTo(out.lower[i]);
    }
    assertThat(step.update(step.seen.y)).as(where).isNotEqualTo(Outcome.FAILED);
    assertThat(step.variance()).as(where).isNotNegative();
  }

  private static Step step(Oracle oracle, Update update, double variance) {
    double shared = update == Update.CONJUGATE ? 0 : 0.3 * variance;
    double[] covariance =
        oracle.signal().length == 1
            ? Oracles.of(variance)
            : Oracles.of(variance, shared, shared, variance);
    if (update == Update.CONJUGATE && oracle.family() instanceof Multinomial) {
      // The covariance of a Dirichlet's log odds.
      covariance =
          Oracles.of(
              variance * (1 + Math.exp(-0.4)), variance, variance, variance * (1 + Math.exp(0.3)));
    }
    return new Step(oracle.family(), update)
        .prior(oracle.signal(), covariance)
        .trials(oracle.trials());
  }

  /** A grid of two dimensions cannot afford to be as wide. */
  private static double wide(Oracle oracle) {
    return oracle.signal().length == 1 ? 2 : 0.8;
  }

  private static Dense grid(Oracle oracle, Step step) {
    double floor = oracle.family() instanceof Exponential ? 0 : Double.NEGATIVE_INFINITY;
    return Dense.normal(step.signal.mean, step.signal.covariance, floor);
  }

  /** A Gaussian's weight multiplies its precision; any other's is a power of the likelihood. */
  private static ToDoubleFunction<double[]> weighted(Oracle oracle, double weight) {
    if (oracle.family() instanceof DynamicGaussian gaussian) {
      double shift = gaussian.sign() * Math.log(weight);
      return at -> oracle.logDensity().applyAsDouble(oracle.y(), Oracles.of(at[0], at[1] + shift));
    }
    return at -> weight * oracle.logDensity().applyAsDouble(oracle.y(), at);
  }

  private static double cdf(Oracle oracle, Dense prior, double y) {
    return prior.average(at -> oracle.cdf().applyAsDouble(y, at));
  }

  /** The predictive mass of the first entry; 200 trials are taken to be continuous. */
  private static double firstMass(Oracle oracle, double[] y, Prediction out) {
    if (y.length == 1) {
      return Math.exp(out.logDensity);
    }
    return oracle.trials() > 1 ? 0 : y[0] == 1 ? out.mean[0] : 1 - out.mean[0];
  }

  private static void assertQuantile(
      Oracle oracle, Dense prior, double y, double level, double tolerance) {
    assertThat(cdf(oracle, prior, y)).isGreaterThan(level - tolerance);
    assertThat(cdf(oracle, prior, oracle.discrete() ? y - 1 : y)).isLessThan(level + tolerance);
  }

  private static void assertMoments(
      Step step, Dense posterior, double tolerance, boolean correlated) {
    int size = step.signal.size;
    for (int i = 0; i < size; i++) {
      double variance = posterior.covariance(i, i);
      assertThat(step.signal.updatedMean[i])
          .isCloseTo(posterior.mean(i), within(tolerance * Math.sqrt(variance)));
      for (int j = correlated ? 0 : i; j <= i; j++) {
        assertThat(step.signal.updatedCovariance[i * size + j])
            .isCloseTo(posterior.covariance(i, j), within(tolerance * variance));
      }
    }
  }

  private static void assertMode(Step step, ToDoubleFunction<double[]> likelihood) {
    double[] mode = step.signal.updatedMean;
    SimpleMatrix precision = square(step.signal.covariance).invert();
    SimpleMatrix pull =
        precision.mult(new SimpleMatrix(mode).minus(new SimpleMatrix(step.signal.mean)));
    assertClose(pull, gradient(likelihood, mode));
    assertClose(
        square(step.signal.updatedCovariance).invert(), precision.minus(hessian(likelihood, mode)));
  }

  /** The curvature is the expected one: for these families, the observed one at y's mean. */
  private static void assertOneStep(
      Oracle oracle, Step step, ToDoubleFunction<double[]> likelihood) {
    double[] prior = step.signal.mean;
    SimpleMatrix updated = square(step.signal.updatedCovariance);
    assertClose(
        new SimpleMatrix(step.signal.updatedMean).minus(new SimpleMatrix(prior)),
        updated.mult(gradient(likelihood, prior)));
    SimpleMatrix hessian = hessian(likelihood, prior);
    if (oracle.family() instanceof ScalarFamily && !(oracle.family() instanceof CustomFamily)) {
      // The Hessian is linear in y, so two responses give it at the mean.
      double[] other = {oracle.y()[0] - (oracle.discrete() ? 1 : 0.5)};
      SimpleMatrix second =
          hessian(at -> step.seen.weight * oracle.logDensity().applyAsDouble(other, at), prior);
      double share = (oracle.mean().apply(prior) - oracle.y()[0]) / (other[0] - oracle.y()[0]);
      hessian = hessian.plus(share, second.minus(hessian));
    }
    assertClose(updated.invert(), square(step.signal.covariance).invert().minus(hessian));
  }

  private static void assertClose(SimpleMatrix actual, SimpleMatrix expected) {
    assertThat(actual.minus(expected).normF()).isLessThan(1e-4 * expected.normF() + 1e-7);
  }

  private static SimpleMatrix square(double[] entries) {
    int size = (int) Math.sqrt(entries.length);
    return new SimpleMatrix(size, size, true, entries);
  }

  private static SimpleMatrix gradient(ToDoubleFunction<double[]> function, double[] at) {
    SimpleMatrix gradient = new SimpleMatrix(at.length, 1);
    for (int i = 0; i < at.length; i++) {
      gradient.set(i, 0, derivative(function, i).applyAsDouble(at));
    }
    return gradient;
  }

  private static SimpleMatrix hessian(ToDoubleFunction<double[]> function, double[] at) {
    SimpleMatrix hessian = new SimpleMatrix(at.length, at.length);
    for (int i = 0; i < at.length; i++) {
      hessian.insertIntoThis(0, i, gradient(derivative(function, i), at));
    }
    return hessian;
  }

  private static ToDoubleFunction<double[]> derivative(
      ToDoubleFunction<double[]> function, int entry) {
    return at -> {
      double[] up = at.clone();
      double[] down = at.clone();
      up[entry] += DIFFERENCE;
      down[entry] -= DIFFERENCE;
      return (function.applyAsDouble(up) - function.applyAsDouble(down)) / (2 * DIFFERENCE);
    };
  }
}
