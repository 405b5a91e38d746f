package io.driftline.filter;

/**
 * The time update of a {@link Packed} Gaussian, one diagonal block of G at a time. A block starts
 * at coefficient {@code at}; one of n coefficients costs O(n²k). Serves one thread.
 */
public final class Evolution {
  private final int size;
  private double[] line = new double[0];
  private double[] square = new double[0];
  private double[] product = new double[0];

  public Evolution(int size) {
    this.size = size;
  }

  /** Multiplies a block of n coefficients by the matrix g. */
  public void transform(double[] state, int at, int n, double[] g) {
    if (n == 1) {
      transformOne(state, at, g[0]);
    } else if (n == 2) {
      transformPair(state, at, g[0], g[1], g[2], g[3]);
    } else {
      transformMany(state, at, n, g);
    }
  }

  public void transformOne(double[] state, int at, double g) {
    state[at] *= g;
    int index = Packed.row(size, at);
    for (int j = 0; j <= at; j++) {
      state[index + j] *= g;
    }
    index += at;
    for (int i = at; i < size; i++) {
      state[index] *= g;
      index += i + 1;
    }
  }

  /** Multiplies two neighbouring coefficients by [[a, b], [c, d]]. */
  public void transformPair(double[] state, int at, double a, double b, double c, double d) {
    mix(state, at, at + 1, a, b, c, d);
    int first = Packed.row(size, at);
    int second = first + at + 1;
    for (int j = 0; j < at; j++) {
      mix(state, first + j, second + j, a, b, c, d);
    }
    double xx = state[first + at];
    double xy = state[second + at];
    double yy = state[second + at + 1];
    double topLeft = a * xx + b * xy;
    double topRight = a * xy + b * yy;
    state[first + at] = topLeft * a + topRight * b;
    state[second + at] = topLeft * c + topRight * d;
    state[second + at + 1] = (c * xx + d * xy) * c + (c * xy + d * yy) * d;
    int index = second + 2 * at + 2;
    for (int i = at + 2; i < size; i++) {
      mix(state, index, index + 1, a, b, c, d);
      index += i + 1;
    }
  }

  /** Adds a multiple of a covariance to a block. */
  public void add(double[] state, int at, Covariance noise, double factor) {
    if (noise.full != null) {
      add(state, at, noise.size(), noise.full, factor);
      return;
    }
    int index = Packed.row(size, at) + at;
    for (int i = 0; i < noise.diagonal.length; i++) {
      state[index] += factor * noise.diagonal[i];
      index += at + i + 2;
    }
  }

  /** Adds a multiple of a symmetric n × n matrix to a block. */
  public void add(double[] state, int at, int n, double[] noise, double factor) {
    if (n == 2) {
      int first = Packed.row(size, at) + at;
      state[first] += factor * noise[0];
      state[first + at + 1] += factor * noise[2];
      state[first + at + 2] += factor * noise[3];
      return;
    }
    for (int i = 0; i < n; i++) {
      int row = Packed.row(size, at + i) + at;
      for (int j = 0; j <= i; j++) {
        state[row + j] += factor * noise[i * n + j];
      }
    }
  }

  /** Multiplies the covariances within a block, leaving those with other blocks. */
  public void scaleBlock(double[] state, int at, int n, double factor) {
    for (int i = 0; i < n; i++) {
      int row = Packed.row(size, at + i) + at;
      for (int j = 0; j <= i; j++) {
        state[row + j] *= factor;
      }
    }
  }

  private static void mix(double[] state, int i, int j, double a, double b, double c, double d) {
    double x = state[i];
    double y = state[j];
    state[i] = a * x + b * y;
    state[j] = c * x + d * y;
  }

  private void transformMany(double[] state, int at, int n, double[] g) {
    if (line.length < n) {
      line = new double[n];
      square = new double[n * n];
      product = new double[n * n];
    }
    System.arraycopy(state, at, line, 0, n);
    for (int i = 0; i < n; i++) {
      state[at + i] = dot(g, i * n, line, 0, n);
    }
    for (int other = 0; other < size; other++) {
      if (other < at || other >= at + n) {
        for (int i = 0; i < n; i++) {
          line[i] = state[Packed.index(size, at + i, other)];
        }
        for (int i = 0; i < n; i++) {
          state[Packed.index(size, at + i, other)] = dot(g, i * n, line, 0, n);
        }
      }
    }
    for (int i = 0; i < n * n; i++) {
      square[i] = state[Packed.index(size, at + i / n, at + i % n)];
    }
    Matrices.multiply(g, square, n, product);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        state[Packed.row(size, at + i) + at + j] = dot(product, i * n, g, j * n, n);
      }
    }
  }

  private static double dot(double[] a, int aFrom, double[] b, int bFrom, int n) {
    double sum = 0;
    for (int i = 0; i < n; i++) {
      sum += a[aFrom + i] * b[bFrom + i];
    }
    return sum;
  }
}
