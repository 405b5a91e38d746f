package io.driftline.shape;

import java.math.BigDecimal;
import java.util.Arrays;

/**
 * A sum that is rounded only once, at the end, and so is the same in any order. It is kept as a few
 * doubles that do not overlap (Shewchuk, 1997): one for whole numbers, a handful for prices.
 */
public final class ExactSum {
  private double[] parts = new double[2];
  private int size;

  /** The value must be finite, and far enough from the largest double for the sum to be so too. */
  public void add(double value) {
    double carried = value;
    int kept = 0;
    for (int i = 0; i < size; i++) {
      double sum = carried + parts[i];
      double taken = sum - carried;
      double error = (carried - (sum - taken)) + (parts[i] - taken);
      if (error != 0) {
        parts[kept++] = error;
      }
      carried = sum;
    }
    if (kept == parts.length) {
      parts = Arrays.copyOf(parts, 2 * kept);
    }
    parts[kept] = carried;
    size = kept + 1;
  }

  /** Numbers whose sum is exactly this one. */
  public double[] parts() {
    return Arrays.copyOf(parts, size);
  }

  /** The double nearest to the sum. */
  public double value() {
    if (size <= 2) {
      return (size > 0 ? parts[0] : 0) + (size > 1 ? parts[1] : 0);
    }
    BigDecimal exact = BigDecimal.ZERO;
    for (int i = 0; i < size; i++) {
      exact = exact.add(new BigDecimal(parts[i]));
    }
    return exact.doubleValue();
  }
}
