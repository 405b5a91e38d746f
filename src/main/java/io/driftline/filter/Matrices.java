package io.driftline.filter;

import java.util.Arrays;

/** Small dense matrices, stored by rows in flat arrays. Nothing on the hot path allocates. */
public final class Matrices {
  // A pivot below this share of its diagonal entry is rounding error.
  private static final double RANK_TOLERANCE = 1e-13;

  private Matrices() {}

  /** Checks a matrix's shape and entries, and lays it out by rows. */
  public static double[] flatten(double[][] rows, int height, int width) {
    if (rows.length != height || Arrays.stream(rows).anyMatch(row -> row.length != width)) {
      throw new IllegalArgumentException(
          "expected a matrix of " + height + " rows with " + width + " numbers each");
    }
    double[] flat = Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray();
    if (!allFinite(flat)) {
      throw new IllegalArgumentException("a matrix must hold finite numbers");
    }
    return flat;
  }

  public static boolean allFinite(double[] values) {
    for (double value : values) {
      if (!Double.isFinite(value)) {
        return false;
      }
    }
    return true;
  }

  static void setIdentity(double[] a, int n, double diagonal) {
    Arrays.fill(a, 0);
    for (int i = 0; i < n; i++) {
      a[i * n + i] = diagonal;
    }
  }

  /** Writes AB into {@code out}, which is neither of them. */
  static void multiply(double[] a, double[] b, int n, double[] out) {
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        double sum = 0;
        for (int l = 0; l < n; l++) {
          sum += a[i * n + l] * b[l * n + j];
        }
        out[i * n + j] = sum;
      }
    }
  }

  /** Adds AB' to {@code out}. */
  static void addTimesTransposed(double[] a, double[] b, int n, double[] out) {
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        double sum = 0;
        for (int l = 0; l < n; l++) {
          sum += a[i * n + l] * b[j * n + l];
        }
        out[i * n + j] += sum;
      }
    }
  }

  /**
   * Overwrites the lower triangle of a positive semi-definite matrix with its Cholesky factor L. An
   * entry that is determined by those before it gets a column of zeros.
   */
  static void factor(double[] a, int n) {
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        double rest = a[i * n + j];
        for (int l = 0; l < j; l++) {
          rest -= a[i * n + l] * a[j * n + l];
        }
        if (j < i) {
          a[i * n + j] = a[j * n + j] > 0 ? rest / a[j * n + j] : 0;
        } else {
          a[i * n + i] = rest > RANK_TOLERANCE * Math.abs(a[i * n + i]) ? Math.sqrt(rest) : 0;
        }
      }
    }
  }

  /** Applies L⁻¹, skipping empty columns, to the n entries {@code b[from + i * stride]}. */
  static void whiten(double[] factor, int n, double[] b, int from, int stride) {
    for (int i = 0; i < n; i++) {
      double rest = b[from + i * stride];
      for (int j = 0; j < i; j++) {
        rest -= factor[i * n + j] * b[from + j * stride];
      }
      b[from + i * stride] = factor[i * n + i] > 0 ? rest / factor[i * n + i] : 0;
    }
  }
}
