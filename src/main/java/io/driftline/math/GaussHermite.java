package io.driftline.math;

/** A Gauss-Hermite rule: E g(Z) ≈ Σ weight · g(node) for a standard normal Z. Nodes ascend. */
public final class GaussHermite {
  static final int MOST_NODES = 32;

  private static final GaussHermite[] RULES = new GaussHermite[MOST_NODES + 1];

  static {
    for (int size = 1; size <= MOST_NODES; size++) {
      RULES[size] = new GaussHermite(size, size == 1 ? new double[0] : RULES[size - 1].nodes);
    }
  }

  public final double[] nodes;
  public final double[] weights;

  /** The roots of one polynomial separate those of the next. */
  private GaussHermite(int size, double[] fences) {
    nodes = new double[size];
    weights = new double[size];
    for (int i = size / 2; i < size; i++) {
      double low = i == 0 ? -1 : fences[i - 1];
      double high = i == size - 1 ? 2 * Math.sqrt(size) : fences[i];
      boolean rising = polynomial(size, high) > 0;
      for (int halving = 0; halving < 56; halving++) {
        double middle = (low + high) / 2;
        if ((polynomial(size, middle) > 0) == rising) {
          high = middle;
        } else {
          low = middle;
        }
      }
      double node = 2 * i + 1 == size ? 0 : low;
      double previous = polynomial(size - 1, node);
      nodes[size - 1 - i] = -node;
      nodes[i] = node;
      weights[i] = 1 / (size * previous * previous);
      weights[size - 1 - i] = weights[i];
    }
  }

  public static GaussHermite of(int size) {
    return RULES[size];
  }

  /** The orthonormal Hermite polynomial. */
  private static double polynomial(int degree, double x) {
    double previous = 0;
    double value = 1;
    for (int n = 0; n < degree; n++) {
      double next = (x * value - Math.sqrt(n) * previous) / Math.sqrt(n + 1);
      previous = value;
      value = next;
    }
    return value;
  }
}
