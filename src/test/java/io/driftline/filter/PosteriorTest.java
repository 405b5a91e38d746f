package io.driftline.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;

class PosteriorTest {
  @Property(tries = 300, seed = "1")
  void carryingBackIsTheKalmanUpdate(
      @ForAll @IntRange(min = 1, max = 14) int k,
      @ForAll @IntRange(min = 1, max = 3) int d,
      @ForAll long seed) {
    Random random = new Random(seed);
    SimpleMatrix root = SimpleMatrix.random_DDRM(k, 1 + random.nextInt(k + 1), -1, 1, random);
    SimpleMatrix prior = root.mult(root.transpose());
    SimpleMatrix x = new SimpleMatrix(k, d);
    Column[] columns = new Column[d];
    double density = random.nextDouble();
    for (int a = 0; a < d; a++) {
      columns[a] = new Column(k);
      for (int i = 0; i < k; i++) {
        x.set(i, a, random.nextDouble() < density ? random.nextGaussian() : 0);
        columns[a].add(i, x.get(i, a));
      }
    }
    SimpleMatrix y = SimpleMatrix.random_DDRM(d, 1, -1, 1, random);
    SimpleMatrix q = x.transpose().mult(prior).mult(x);
    SimpleMatrix precision = q.plus(SimpleMatrix.identity(d)).invert();

    double[] state = pack(new SimpleMatrix(k, 1), prior);
    Posterior posterior = new Posterior(k);
    Signal signal = new Signal(d);
    if (random.nextBoolean()) {
      posterior.project(state, columns, signal);
    }
    posterior.prepare(state, columns, signal);
    assertThat(signal.covariance).containsExactly(q.getDDRM().data, within(1e-11));
    System.arraycopy(q.mult(precision).mult(y).getDDRM().data, 0, signal.updatedMean, 0, d);
    System.arraycopy(q.mult(precision).getDDRM().data, 0, signal.updatedCovariance, 0, d * d);
    assertThat(posterior.carryBack(state, signal)).isTrue();

    SimpleMatrix gain = prior.mult(x).mult(precision);
    double[] expected = pack(gain.mult(y), prior.minus(gain.mult(x.transpose()).mult(prior)));
    assertThat(state).containsExactly(expected, within(1e-7));
  }

  @Test
  void aPredictionIsNotReusedOnceTheStateOrTheColumnHasChanged() {
    Posterior posterior = new Posterior(1);
    Column[] columns = {new Column(1)};
    columns[0].add(0, 2);
    Signal signal = new Signal(1);
    double[] state = {1, 3};

    posterior.project(state, columns, signal);
    state[1] = 5;
    posterior.prepare(state, columns, signal);
    assertThat(signal.covariance).containsExactly(20);

    posterior.project(state, columns, signal);
    columns[0].clear();
    columns[0].add(0, 3);
    posterior.prepare(state, columns, signal);
    assertThat(signal.covariance).containsExactly(45);

    posterior.project(state, columns, signal);
    columns[0].addOffset(4, 0);
    posterior.prepare(state, columns, signal);
    assertThat(signal.mean).containsExactly(7);
  }

  private static double[] pack(SimpleMatrix mean, SimpleMatrix covariance) {
    int k = mean.getNumRows();
    double[] state = Arrays.copyOf(mean.getDDRM().data, Packed.length(k));
    for (int i = 0; i < k * k; i++) {
      state[Packed.index(k, i / k, i % k)] = covariance.get(i);
    }
    return state;
  }
}
