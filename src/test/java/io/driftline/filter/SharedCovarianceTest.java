package io.driftline.filter;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.simple.SimpleMatrix;

class SharedCovarianceTest {
  private static final int AT = 3;

  @Property(tries = 50, seed = "1")
  void aStepIsTheTextbookOneForEachOfTwoMeans(
      @ForAll @IntRange(min = 3, max = 14) int size, @ForAll long seed) {
    Random random = new Random(seed);
    SharedCovariance covariance = new SharedCovariance(size, AT);
    int means = AT + SharedCovariance.length(size);
    double[] state = new double[means + 2 * size];
    SimpleMatrix root = SimpleMatrix.random_DDRM(size, size, -1, 1, random);
    SimpleMatrix expected = root.mult(root.transpose());
    for (int i = 0; i < size * size; i++) {
      state[covariance.index(i / size, i % size)] = expected.get(i);
    }
    double[] x = random.doubles(size).toArray();
    double[] noise = random.doubles(size).toArray();

    covariance.transformHead(state, 0.9, 0.8, 0.5);
    covariance.shear(state, 0, size - 1, -2);
    covariance.stretch(state, 1, 3);
    covariance.add(state, noise, 2);
    covariance.loosen(state, noise, 0.5);
    double variance = covariance.project(state, x) + 1;
    covariance.move(state, means, size, 5 / variance);
    covariance.move(state, means + size, size, -1 / variance);
    covariance.absorb(state, 1 / variance);

    SimpleMatrix g = SimpleMatrix.identity(size);
    g.set(0, 1, 0.9);
    g.set(1, 1, 0.8);
    g.set(2, 2, 0.5);
    SimpleMatrix then = SimpleMatrix.identity(size);
    then.set(0, size - 1, -2);
    then.set(1, 1, 3);
    g = then.mult(g);
    SimpleMatrix direction = new SimpleMatrix(noise);
    expected =
        g.mult(expected)
            .mult(g.transpose())
            .plus(2, SimpleMatrix.diag(noise))
            .plus(0.5, direction.mult(direction.transpose()));
    SimpleMatrix cross = expected.mult(new SimpleMatrix(x));
    SimpleMatrix gain = cross.divide(cross.dot(new SimpleMatrix(x)) + 1);
    // The diagonal is raised by a float's rounding at each update.
    double tolerance = 1e-5 * expected.elementMaxAbs();
    expected = expected.minus(gain.mult(cross.transpose()));
    for (int i = 0; i < size * size; i++) {
      assertThat(Math.abs(state[covariance.index(i / size, i % size)] - expected.get(i)))
          .isLessThan(tolerance);
    }
    for (int i = 0; i < size; i++) {
      assertThat(Math.abs(state[means + i] - 5 * gain.get(i))).isLessThan(1e-3);
      assertThat(Math.abs(state[means + size + i] + gain.get(i))).isLessThan(1e-3);
    }
  }

  @Property(tries = 200, seed = "1")
  void roundingLeavesTheNearestFloats(@ForAll long seed) {
    Random random = new Random(seed);
    double[] state =
        random.doubles(6).map(u -> (u - 0.5) * Math.pow(10, random.nextInt(90) - 60)).toArray();
    double[] before = Arrays.copyOf(state, 6);
    new SharedCovariance(3, 0).round(state);

    for (int i = 0; i < 6; i++) {
      assertThat(state[i]).isEqualTo((double) (float) state[i]);
      assertThat(Math.abs(state[i] - before[i]))
          .isLessThanOrEqualTo(Math.ulp((float) before[i]) + 1e-36);
    }
  }
}
