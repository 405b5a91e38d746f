package io.driftline.filter;

/** Where things are in a state of k means followed by the covariance's lower triangle by rows. */
public final class Packed {
  private Packed() {}

  /** The length of the means and the triangle together. */
  public static int length(int k) {
    return row(k, k);
  }

  /** Where row i of the triangle starts. */
  public static int row(int k, int i) {
    return k + ((i * (i + 1)) >> 1);
  }

  /** Where the covariance of coefficients i and j is. */
  public static int index(int k, int i, int j) {
    return i >= j ? row(k, i) + j : row(k, j) + i;
  }
}
