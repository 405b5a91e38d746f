package io.driftline.learner.bypass;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.driftline.filter.Column;
import io.driftline.filter.Packed;
import io.driftline.filter.Posterior;
import io.driftline.learner.SlotAllocator;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FixedPointTest {
  /** The mean and variance of an unnormalised density, by the midpoint rule. */
  private static double[] moments(DoubleUnaryOperator logDensity, double from, double to) {
    int nodes = 200_000;
    double[] at = new double[nodes];
    double peak = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < nodes; i++) {
      at[i] = from + (i + 0.5) * (to - from) / nodes;
      peak = Math.max(peak, logDensity.applyAsDouble(at[i]));
    }
    double[] sums = new double[3];
    for (double x : at) {
      double weight = Math.exp(logDensity.applyAsDouble(x) - peak);
      sums[0] += weight;
      sums[1] += weight * x;
      sums[2] += weight * x * x;
    }
    return new double[] {sums[1] / sums[0], sums[2] / sums[0] - Math.pow(sums[1] / sums[0], 2)};
  }

  private static double[] truncated(double centre, double variance, double bound) {
    return moments(x -> (centre - x / 2) * x / variance, -bound, bound);
  }

  @ParameterizedTest
  @CsvSource({
    "0, 1",
    "0.3, 0.01",
    "-2, 0.7",
    "60, 1",
    "-5000, 70",
    "1e12, 1e6",
    "3, 1e5",
    "1500, 1.4"
  })
  void truncatedMomentsMatchIntegration(double centre, double deviation) {
    TruncatedNormal normal = new TruncatedNormal();
    normal.set(centre, deviation, 1.25);
    assertThat(new double[] {normal.mean, normal.variance})
        .containsExactly(truncated(centre, deviation * deviation, 1.25), within(1e-5));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.4, -2.5, 9})
  void theScalarSolutionSatisfiesTheMeanFieldEquationsInFull(double error) {
    SimpleMatrix prior = new SimpleMatrix(new double[][] {{0.3, 0.1}, {0.1, 0.2}});
    SimpleMatrix z = new SimpleMatrix(new double[] {1, -1.7});
    Innovation event = event(error, z.dot(prior.mult(z)), z.dot(z), 0.1);
    assertThat(new FixedPoint(2, 200).solve(event, 3, 0.4, 1.25)).isLessThan(200);

    // The joint posterior of the last coefficients and their step, from its precision matrix.
    SimpleMatrix x = z.concatRows(z);
    SimpleMatrix precision = SimpleMatrix.identity(4).divide(event.drift);
    precision.insertIntoThis(0, 0, prior.invert());
    SimpleMatrix joint = precision.plus(x.mult(x.transpose()).divide(event.noise)).invert();
    SimpleMatrix mean = joint.mult(x).scale((error - event.offset) / event.noise);
    double travel = Math.pow(mean.rows(2, 4).normF(), 2) + joint.get(2, 2) + joint.get(3, 3);
    double residual = error - x.dot(mean);
    double[] offset = truncated(residual, event.noise, 1.25);
    double rho = Math.pow(residual - offset[0], 2) + x.dot(joint.mult(x)) + offset[1];
    // The inverse gamma prior times the Gaussian likelihood.
    double[] beta = moments(b -> -1.5 * Math.log(b) - 0.5 / b - b * rho / 2, 0, 200);

    assertThat(1 / event.drift).isCloseTo((3 + 1) / (0.4 + travel / 2), withinPercentage(1e-3));
    assertThat(1 / event.noise).isCloseTo(beta[0], withinPercentage(1e-2));
    assertThat(event.offset).isCloseTo(offset[0], within(1e-5));
  }

  @Test
  void stopsAtTheBound() {
    assertThat(new FixedPoint(2, 3).solve(event(2, 1, 2, 0.1), 3, 0.4, 1.25)).isEqualTo(3);
  }

  @Test
  void sensitivitiesMatchFiniteDifferences() {
    double[] base = filter(0.05, 0);
    assertThat(base[1]).isCloseTo((filter(0.05 * (1 + 1e-6), 0)[0] - base[0]) / 1e-6, within(1e-5));
    assertThat(base[2]).isCloseTo((filter(0.05, 1e-6)[0] - base[0]) / 1e-6, within(1e-5));
  }

  /** The last prediction of a Kalman filter, and its stated derivatives by log drift and offset. */
  private static double[] filter(double drift, double offset) {
    SlotAllocator slots = new SlotAllocator();
    slots.take("gaussian", Packed.length(2));
    Sensitivities sensitivities = new Sensitivities(2, slots);
    Posterior posterior = new Posterior(2);
    double[] state = new double[slots.size()];
    Random random = new Random(1);
    for (int t = 0; t < 40; t++) {
      double[] z = {1, random.nextGaussian()};
      Column column = new Column(2);
      column.add(0, z[0]);
      column.add(1, z[1]);
      double error = 3 * z[1] + random.nextGaussian() - column.signal(state);
      Innovation event = event(error, posterior.variance(state, column), 1 + z[1] * z[1], drift);
      event.offset = offset * z[1];
      sensitivities.update(state, z, event, z[1]);
      state[Packed.index(2, 0, 0)] += drift;
      state[Packed.index(2, 1, 1)] += drift;
      double gain = event.signalVariance() / event.variance();
      posterior.carryBack(
          state, column, gain * (error - event.offset), event.signalVariance(), gain);
    }
    double[] z = {1, 2};
    return new double[] {
      state[0] + 2 * state[1], sensitivities.toDrift(state, z), sensitivities.toEpsilon(state, z)
    };
  }

  private static Innovation event(double error, double carried, double exposure, double drift) {
    Innovation event = new Innovation();
    event.error = error;
    event.carried = carried;
    event.elapsed = 1;
    event.exposure = exposure;
    event.drift = drift;
    event.noise = 1;
    event.trust = 1;
    return event;
  }
}
