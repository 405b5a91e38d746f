package io.driftline.filter;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Projects a {@link Packed} Gaussian onto a signal and carries an update back. It holds scratch
 * space only, so it serves any number of states on one thread.
 */
public final class Posterior {
  // One update leaves at least this share of the signal's variance: less would be rounding error.
  private static final double LEAST_REMAINDER = 1e-14;

  private final int size;
  private final PackedKernels triangle;
  private final double[] cross;
  private final Column unit;
  private final Map<Integer, VectorUpdate> carriers = new HashMap<>();
  private double scalarMean;
  private double scalarVariance;
  private double crossBound;
  private @Nullable Column predicted;
  private long predictedVersion;
  private double[] predictedState = new double[0];

  public Posterior(int size) {
    this.size = size;
    triangle = new PackedKernels(size);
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
      projectScalar(state, columns[0], signal);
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
      if (!wasPredicted(state, columns[0])) {
        prepareScalar(state, columns[0]);
      }
      signal.mean[0] = scalarMean;
      signal.covariance[0] = scalarVariance;
      return;
    }
    project(state, columns, signal);
    for (int a = 0; a < signal.size; a++) {
      fillCross(state, columns[a]);
      System.arraycopy(cross, 0, vectorUpdate(signal).cross, a * size, size);
    }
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
    VectorUpdate vectorUpdate = vectorUpdate(signal);
    if (!vectorUpdate.prepare(signal)) {
      return false;
    }
    triangle.cushion(state);
    vectorUpdate.apply(state);
    return true;
  }

  /** Moves a scalar signal's mean, and takes its variance from {@code before} to {@code after}. */
  public boolean carryBack(double[] state, Column x, double move, double before, double after) {
    prepareScalar(state, x);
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
    triangle.update(state, cross, step, share * precision);
    return true;
  }

  private VectorUpdate vectorUpdate(Signal signal) {
    VectorUpdate vectorUpdate = carriers.get(signal.size);
    if (vectorUpdate == null) {
      vectorUpdate = new VectorUpdate(size, signal.size);
      carriers.put(signal.size, vectorUpdate);
    }
    return vectorUpdate;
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

  private void fillCross(double[] state, Column x) {
    predicted = null;
    triangle.multiply(state, x, cross);
  }

  private void prepareScalar(double[] state, Column x) {
    fillCross(state, x);
    double mean = x.offset;
    double variance = 0;
    double magnitude = 0;
    for (int i = 0; i < size; i++) {
      mean += x.dense[i] * state[i];
      variance += x.dense[i] * cross[i];
      magnitude += Math.abs(cross[i]);
    }
    scalarMean = mean;
    scalarVariance = (variance < 0 ? 0 : variance) + x.offsetVariance;
    crossBound = magnitude;
  }

  // For a dense column Cx costs no more than x'Cx, and the update that follows will need it.
  private void projectScalar(double[] state, Column x, Signal signal) {
    if (!triangle.isDense(x)) {
      signal.mean[0] = x.signal(state);
      signal.covariance[0] = variance(state, x);
      return;
    }
    prepareScalar(state, x);
    signal.mean[0] = scalarMean;
    signal.covariance[0] = scalarVariance;
    if (predictedState.length == 0) {
      predictedState = new double[Packed.length(size)];
    }
    System.arraycopy(state, 0, predictedState, 0, predictedState.length);
    predicted = x;
    predictedVersion = x.version;
  }

  // Compares the numbers, since callers copy many keys' states into one array.
  private boolean wasPredicted(double[] state, Column x) {
    int length = predictedState.length;
    return x.equals(predicted)
        && x.version == predictedVersion
        && Arrays.equals(state, 0, length, predictedState, 0, length);
  }
}
