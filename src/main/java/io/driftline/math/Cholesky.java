package io.driftline.math;

/**
 * The lower Cholesky factor L of a small matrix, stored by rows. Unlike EJML's it accepts a
 * singular matrix, which a signal's covariance often is.
 */
public final class Cholesky {
  // A pivot below this share of its diagonal entry is rounding error.
  private static final double RANK_TOLERANCE = 1e-13;

  final int size;
  public final double[] entries;

  public Cholesky(int size) {
    this.size = size;
    entries = new double[size * size];
  }

  /**
   * Factors a positive semi-definite matrix, and returns its rank. A dependent column becomes zero.
   *
   * @param leastPivot a known lower bound of the eigenvalues, which rounding must not undercut
   */
  public int factor(double[] matrix, double leastPivot) {
    int rank = 0;
    for (int column = 0; column < size; column++) {
      double pivot = Math.max(remainder(matrix, column, column), leastPivot);
      boolean dependent =
          leastPivot == 0 && !(pivot > RANK_TOLERANCE * matrix[column * (size + 1)]);
      double root = dependent ? 0 : Math.sqrt(pivot);
      rank += root > 0 ? 1 : 0;
      entries[column * (size + 1)] = root;
      for (int row = column + 1; row < size; row++) {
        entries[row * size + column] = root > 0 ? remainder(matrix, row, column) / root : 0;
      }
    }
    return rank;
  }

  private double remainder(double[] matrix, int row, int column) {
    double sum = matrix[row * size + column];
    for (int k = 0; k < column; k++) {
      sum -= entries[row * size + k] * entries[column * size + k];
    }
    return sum;
  }

  public double get(int row, int column) {
    return entries[row * size + column];
  }

  /** out = shift + L x, where x starts at that index. */
  public void map(double[] shift, double[] x, int from, double[] out) {
    for (int row = 0; row < size; row++) {
      double sum = 0;
      for (int k = 0; k <= row; k++) {
        sum += entries[row * size + k] * x[from + k];
      }
      out[row] = shift[row] + sum;
    }
  }

  /** Replaces the vector that starts at that index by L⁻¹ times it. An empty column gives 0. */
  public void solve(double[] x, int from) {
    solve(x, from, 1);
  }

  /** The same for the entries {@code x[from + i * stride]}. */
  public void solve(double[] x, int from, int stride) {
    for (int row = 0; row < size; row++) {
      double sum = x[from + row * stride];
      for (int k = 0; k < row; k++) {
        sum -= entries[row * size + k] * x[from + k * stride];
      }
      double root = entries[row * (size + 1)];
      x[from + row * stride] = root > 0 ? sum / root : 0;
    }
  }

  /** The same with the transpose of L, which must have full rank. */
  public void solveTransposed(double[] x, int from) {
    for (int row = size - 1; row >= 0; row--) {
      double sum = x[from + row];
      for (int k = row + 1; k < size; k++) {
        sum -= entries[k * size + row] * x[from + k];
      }
      x[from + row] = sum / entries[row * (size + 1)];
    }
  }

  public double logDeterminant() {
    double sum = 0;
    for (int i = 0; i < size; i++) {
      sum += Math.log(entries[i * (size + 1)]);
    }
    return sum;
  }

  /** The product of two rows of matrices that have this many columns. */
  public double dot(double[] left, int leftRow, double[] right, int rightRow) {
    double sum = 0;
    for (int k = 0; k < size; k++) {
      sum += left[leftRow * size + k] * right[rightRow * size + k];
    }
    return sum;
  }
}
