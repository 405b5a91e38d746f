package io.driftline.filter;

/**
 * A covariance that lies anywhere in a state, as a lower triangle of floats, and serves several
 * means. A Kalman covariance does not depend on the responses, so one gain can update the means of
 * several transforms of a series. Holds the gain, so it serves one thread.
 */
public final class SharedCovariance {
  // Leaves 24 of a double's 53 bits.
  private static final double SPLITTER = 0x1p29 + 1;
  // Adding and removing this drops what is too small for a float to hold exactly.
  private static final double FLUSH = 0x1p-70;

  /** Cx, after {@link #project}. */
  public final double[] cross;

  private final int size;
  private final int at;
  private final int end;
  private final PackedKernels triangle;

  /** For {@code size} coefficients, whose triangle starts at {@code at}. */
  public SharedCovariance(int size, int at) {
    this.size = size;
    this.at = at;
    end = at + length(size);
    cross = new double[size];
    triangle = new PackedKernels(size, Math.ulp(1f));
  }

  /** The numbers that the triangle takes. */
  public static int length(int size) {
    return Packed.row(0, size);
  }

  public int index(int i, int j) {
    return Packed.index(at, i, j);
  }

  /** Fills {@link #cross}, and returns the signal's variance x'Cx. */
  public double project(double[] state, double[] x) {
    triangle.multiply(state, at, x, cross);
    double sum = 0;
    for (int i = 0; i < size; i++) {
      sum += cross[i] * x[i];
    }
    return sum < 0 ? 0 : sum;
  }

  /** The variance of the sum of coefficients {@code from} to {@code to}, with these weights. */
  public double variance(double[] state, double[] weights, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      int row = Packed.row(at, i);
      double before = 0;
      for (int j = from; j < i; j++) {
        before += state[row + j] * weights[j];
      }
      sum += weights[i] * (2 * before + weights[i] * state[row + i]);
    }
    return sum < 0 ? 0 : sum;
  }

  /** The measurement update of the last projection, with this precision of its response. */
  public void absorb(double[] state, double precision) {
    triangle.downdate(state, at, cross, precision);
  }

  /** Adds {@code variance} along a direction. */
  public void loosen(double[] state, double[] direction, double variance) {
    triangle.downdate(state, at, direction, -variance);
  }

  /**
   * Moves the first {@code count} means from {@code means} by {@code step} times {@link #cross}.
   */
  public void move(double[] state, int means, int count, double step) {
    for (int i = 0; i < count; i++) {
      state[means + i] += step * cross[i];
    }
  }

  /** The covariance after {@code factor} times one coefficient is added to another. */
  public void shear(double[] state, int to, int from, double factor) {
    double joint = state[index(to, from)];
    for (int j = 0; j < size; j++) {
      if (j != to) {
        state[index(to, j)] += factor * state[index(from, j)];
      }
    }
    int own = index(to, to);
    state[own] = Math.max(0, state[own] + factor * (joint + state[index(to, from)]));
  }

  /** Multiplies one coefficient's standard deviation, keeping its correlations. */
  public void stretch(double[] state, int coefficient, double factor) {
    for (int j = 0; j < size; j++) {
      state[index(coefficient, j)] *= j == coefficient ? factor * factor : factor;
    }
  }

  /** The covariance of G θ, where G is [[1, a, 0], [0, b, 0], [0, 0, c]] and then the identity. */
  public void transformHead(double[] state, double a, double b, double c) {
    double joint = state[at + 1] + a * state[at + 2];
    state[at] += a * (state[at + 1] + joint);
    state[at + 1] = b * joint;
    state[at + 2] *= b * b;
    state[at + 3] = c * (state[at + 3] + a * state[at + 4]);
    state[at + 4] *= b * c;
    state[at + 5] *= c * c;
    for (int i = 3, row = at + 6; i < size; row += ++i) {
      state[row] += a * state[row + 1];
      state[row + 1] *= b;
      state[row + 2] *= c;
    }
  }

  /** Adds {@code factor} times each of the variances to the diagonal. */
  public void add(double[] state, double[] variances, double factor) {
    for (int i = 0, index = at; i < size; index += ++i + 1) {
      state[index] += factor * variances[i];
    }
  }

  public void scale(double[] state, double factor) {
    for (int i = at; i < end; i++) {
      state[i] *= factor;
    }
  }

  /** Rounds to floats, by Veltkamp's splitting: unlike a cast, the compiler can vectorise it. */
  public void round(double[] state) {
    for (int i = at; i < end; i++) {
      double flushed = (state[i] + FLUSH) - FLUSH;
      double split = SPLITTER * flushed;
      state[i] = split - (split - flushed);
    }
  }
}
