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
  private final Signal unused = new Signal(1);
  private double crossBound;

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
    if (d == 1) {
      signal.mean[0] = columns[0].signal(state);
      signal.covariance[0] = variance(state, columns[0]);
      return;
    }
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

  /** Fills the signal's prior as {@link #project} does, and prepares to carry its update back. */
  public void prepare(double[] state, Column[] columns, Signal signal) {
    if (signal.size == 1) {
      prepareScalar(state, columns[0], signal);
      return;
    }
    project(state, columns, signal);
    for (int a = 0; a < signal.size; a++) {
      fillCross(state, columns[a]);
      System.arraycopy(cross, 0, carrier(signal).cross, a * size, size);
    }
  }

  private void prepareScalar(double[] state, Column x, Signal signal) {
    fillCross(state, x);
    double mean = x.offset;
    double variance = 0;
    double magnitude = 0;
    for (int i = 0; i < size; i++) {
      mean += x.dense[i] * state[i];
      variance += x.dense[i] * cross[i];
      magnitude += Math.abs(cross[i]);
    }
    signal.mean[0] = mean;
    signal.covariance[0] = (variance < 0 ? 0 : variance) + x.offsetVariance;
    crossBound = magnitude;
  }

  /**
   * Gives the state the updated mean and covariance of the signal last prepared, leaving {@link
   * Signal#scale} to the caller.
   *
   * @return false, with nothing changed, if the result would not be finite
   */
  public boolean carryBack(double[] state, Signal signal) {
    if (signal.size == 1) {
      double move = signal.updatedMean[0] - signal.mean[0];
      return carryBack(state, move, signal.covariance[0], signal.updatedCovariance[0]);
    }
    Carrier carrier = carrier(signal);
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
    prepareScalar(state, x, unused);
    return carryBack(state, move, before, after);
  }

  /** The same for the signal last prepared. */
  public boolean carryBack(double[] state, double move, double before, double after) {
    if (!(Double.isFinite(move) && Double.isFinite(before) && Double.isFinite(after))) {
      return false;
    }
    if (before < Double.MIN_NORMAL) {
      return true;
    }
    double precision = 1 / before;
    double least = LEAST_REMAINDER * before;
    double step = move * precision;
    double share = (before - (after > least ? after : least)) * precision;
    double bound = crossBound;
    if (!Double.isFinite(bound * step) || !Double.isFinite(bound * precision * share * bound)) {
      return false;
    }
    subtractOuter(state, cross, step, share * precision);
    return true;
  }

  // Two rows at a time, which halves the loops and the loads of u.
  private void subtractOuter(double[] state, double[] u, double step, double shrink) {
    int i = size & 1;
    if (i == 1) {
      state[0] += step * u[0];
      state[size] = lowered(state[size], shrink * u[0] * u[0]);
    }
    int upper = size + i;
    for (; i < size; i += 2) {
      int lower = upper + i + 1;
      double first = u[i];
      double second = u[i + 1];
      double firstWeight = shrink * first;
      double secondWeight = shrink * second;
      state[i] += step * first;
      state[i + 1] += step * second;
      for (int j = 0; j < i; j++) {
        double other = u[j];
        state[upper + j] -= firstWeight * other;
        state[lower + j] -= secondWeight * other;
      }
      state[upper + i] = lowered(state[upper + i], firstWeight * first);
      state[lower + i] -= secondWeight * first;
      state[lower + i + 1] = lowered(state[lower + i + 1], secondWeight * second);
      upper = lower + i + 2;
    }
  }

  private double lowered(double variance, double amount) {
    double rest = cushion * variance - amount;
    return rest < 0 ? 0 : rest;
  }

  private Carrier carrier(Signal signal) {
    Carrier carrier = carriers.get(signal.size);
    if (carrier == null) {
      carrier = new Carrier(size, signal.size);
      carriers.put(signal.size, carrier);
    }
    return carrier;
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
    if (2 * x.count >= size) {
      fillCrossDensely(state, x);
      return;
    }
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

  // One pass along the triangle, two rows at a time.
  private void fillCrossDensely(double[] state, Column column) {
    double[] x = column.dense;
    double[] sum = cross;
    int i = size & 1;
    sum[0] = state[size] * x[0];
    int upper = size + i;
    for (; i < size; i += 2) {
      int lower = upper + i + 1;
      double first = x[i];
      double second = x[i + 1];
      double between = state[lower + i];
      double firstSum = state[upper + i] * first + between * second;
      double secondSum = between * first + state[lower + i + 1] * second;
      for (int j = 0; j < i; j++) {
        double above = state[upper + j];
        double below = state[lower + j];
        firstSum += above * x[j];
        secondSum += below * x[j];
        sum[j] += above * first + below * second;
      }
      sum[i] = firstSum;
      sum[i + 1] = secondSum;
      upper = lower + i + 2;
    }
  }
}
