package io.driftline.filter;

import io.driftline.math.Cholesky;

/**
 * Carries a change in the distribution of d linear functions of the state back to the state, in
 * O(dk²). Their covariance may be singular: it is whitened, never inverted.
 */
final class VectorUpdate {
  /** The covariance of each function with the coefficients: d rows of k, filled by the caller. */
  final double[] cross;

  private final int size;
  private final int entries;
  private final Cholesky factor;
  private final double[] step;
  private final double[] shrink;
  private final double[] mixed;

  VectorUpdate(int size, int entries) {
    this.size = size;
    this.entries = entries;
    cross = new double[entries * size];
    factor = new Cholesky(entries);
    step = new double[entries];
    shrink = new double[entries * entries];
    mixed = new double[size];
  }

  /** Whitens the change; false if it is not finite. */
  boolean prepare(Signal signal) {
    int d = entries;
    factor.factor(signal.covariance, 0);
    for (int i = 0; i < d; i++) {
      step[i] = signal.updatedMean[i] - signal.mean[i];
    }
    for (int i = 0; i < d * d; i++) {
      shrink[i] = signal.covariance[i] - signal.updatedCovariance[i];
    }
    if (!Matrices.allFinite(step) || !Matrices.allFinite(shrink)) {
      return false;
    }
    factor.solve(step, 0, 1);
    for (int i = 0; i < d; i++) {
      factor.solve(shrink, i * d, 1);
    }
    for (int i = 0; i < d; i++) {
      factor.solve(shrink, i, d);
    }
    for (int i = 0; i < size; i++) {
      factor.solve(cross, i, size);
    }
    return Matrices.allFinite(step) && Matrices.allFinite(shrink) && Matrices.allFinite(cross);
  }

  void apply(double[] state) {
    for (int a = 0; a < entries; a++) {
      for (int j = 0; j < size; j++) {
        double sum = 0;
        for (int b = 0; b < entries; b++) {
          sum += shrink[a * entries + b] * cross[b * size + j];
        }
        mixed[j] = sum;
      }
      int row = size;
      for (int i = 0; i < size; i++) {
        double weight = cross[a * size + i];
        state[i] += weight * step[a];
        for (int j = 0; j <= i; j++) {
          state[row + j] -= weight * mixed[j];
        }
        row += i + 1;
      }
    }
  }
}
