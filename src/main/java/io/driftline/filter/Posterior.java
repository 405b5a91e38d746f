package io.driftline.filter;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * Projects a {@link Packed} Gaussian onto a signal and carries an update back. It holds scratch
 * space only, so it serves any number of states on one thread.
 */
public final class Posterior {
  // One update leaves at least this share of the signal's variance: less would be rounding error.
  private static final double LEAST_REMAINDER = 1e-14;

  private final int size;
  private final double cushion;
  private final double[] cross;
  private final Column unit;
  private final Map<Integer, Carrier> carriers = new HashMap<>();

  public Posterior(int size) {
    this.size = size;
    // Raising the diagonal by the update's worst rounding error keeps the matrix semi-definite.
    cushion = 1 + 2 * (size - 1) * Math.ulp(1.0);
    cross = new double[size];
    unit = new Column(size);
  }

  public double variance(double[] state, int coefficient) {
    return state[Packed.row(size, coefficient) + coefficient];
  }

  /** The variance of a signal, x'Cx, in time quadratic in the column's nonzeros. */
  public double variance(double[] state, Column x) {
    int[] indexes = x.indexes;
    double[] values = x.values;
    double sum = 0;
    for (int a = 0; a < x.count; a++) {
      int row = Packed.row(size, indexes[a]);
      double before = 0;
      for (int b = 0; b < a; b++) {
        before += values[b] * state[row + indexes[b]];
      }
      sum += values[a] * (2 * before + values[a] * state[row + indexes[a]]);
    }
    return (sum < 0 ? 0 : sum) + x.offsetVariance;
  }

  /** The covariance of two signals, x'Cz. */
  public double covariance(double[] state, Column x, Column z) {
    double sum = 0;
    for (int a = 0; a < x.count; a++) {
      double inner = 0;
      for (int b = 0; b < z.count; b++) {
        inner += z.values[b] * state[Packed.index(size, x.indexes[a], z.indexes[b])];
      }
      sum += x.values[a] * inner;
    }
    return sum;
  }

  /** Fills the signal's prior mean and covariance. */
  public void project(double[] state, Column[] columns, Signal signal) {
    int d = signal.size;
    for (int a = 0; a < d; a++) {
      signal.mean[a] = columns[a].signal(state);
      signal.covariance[a * d + a] = variance(state, columns[a]);
      for (int b = 0; b < a; b++) {
        double covariance = covariance(state, columns[a], columns[b]);
        signal.covariance[a * d + b] = covariance;
        signal.covariance[b * d + a] = covariance;
      }
    }
  }

  /**
   * Gives the state the signal's updated mean and covariance, leaving {@link Signal#scale} to the
   * caller.
   *
   * @return false, with nothing changed, if the result would not be finite
   */
  public boolean carryBack(double[] state, Column[] columns, Signal signal) {
    if (signal.size == 1) {
      double move = signal.updatedMean[0] - signal.mean[0];
      return carryBack(state, columns[0], move, signal.covariance[0], signal.updatedCovariance[0]);
    }
    Carrier carrier = carriers.computeIfAbsent(signal.size, d -> new Carrier(size, d));
    for (int a = 0; a < signal.size; a++) {
      fillCross(state, columns[a]);
      System.arraycopy(cross, 0, carrier.cross, a * size, size);
    }
    if (!carrier.prepare(signal)) {
      return false;
    }
    for (int i = 0; i < size; i++) {
      state[Packed.row(size, i) + i] *= cushion;
    }
    carrier.apply(state);
    return true;
  }

  /** Moves a scalar signal's mean, and takes its variance from {@code before} to {@code after}. */
  public boolean carryBack(double[] state, Column x, double move, double before, double after) {
    if (!(Double.isFinite(move) && Double.isFinite(before) && Double.isFinite(after))) {
      return false;
    }
    if (before < Double.MIN_NORMAL) {
      return true;
    }
    fillCross(state, x);
    double precision = 1 / before;
    double removed = before - Math.max(after, LEAST_REMAINDER * before);
    double[] gain = cross;
    double largest = 0;
    for (int i = 0; i < size; i++) {
      gain[i] *= precision;
      largest += Math.abs(gain[i]);
    }
    if (!Double.isFinite(largest * move) || !Double.isFinite(largest * removed * largest)) {
      return false;
    }
    int row = size;
    for (int i = 0; i < size; i++) {
      double weight = removed * gain[i];
      state[i] += move * gain[i];
      for (int j = 0; j < i; j++) {
        state[row + j] -= weight * gain[j];
      }
      row += i;
      state[row] = Math.max(0, cushion * state[row] - weight * gain[i]);
      row++;
    }
    return true;
  }

  /** Lowers one coefficient's variance as an observation of it would. No mean moves. */
  public void restrain(double[] state, int coefficient, double variance) {
    unit.clear();
    unit.add(coefficient, 1);
    carryBack(state, unit, 0, variance(state, coefficient), variance);
  }

  /** Multiplies the whole covariance. */
  public void scale(double[] state, double factor) {
    int end = Packed.length(size);
    for (int i = size; i < end; i++) {
      state[i] *= factor;
    }
  }

  /** Multiplies one coefficient's standard deviation, keeping its correlations. */
  public void stretch(double[] state, int coefficient, double factor) {
    for (int j = 0; j < size; j++) {
      state[Packed.index(size, coefficient, j)] *= j == coefficient ? factor * factor : factor;
    }
  }

  // Cx: for each nonzero, the triangle's row up to the diagonal and then its column below.
  private void fillCross(double[] state, Column x) {
    double[] sum = cross;
    Arrays.fill(sum, 0);
    for (int entry = 0; entry < x.count; entry++) {
      int index = x.indexes[entry];
      double value = x.values[entry];
      int at = Packed.row(size, index);
      for (int j = 0; j < index; j++) {
        sum[j] += value * state[at + j];
      }
      at += index;
      for (int i = index; i < size; i++) {
        sum[i] += value * state[at];
        at += i + 1;
      }
    }
  }
}
