package io.driftline.filter;

import java.util.Arrays;

/** Small dense matrices, stored by rows in flat arrays. Nothing on the hot path allocates. */
public final class Matrices {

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
}
