package io.driftline.learner.rls;

/**
 * The inverse scatter matrix P = UDU', held as its factors at the start of a state: for each
 * column, U's entries above the diagonal and then D's.
 *
 * <p>P starts at 1/ridge and falls to 1/Σx², often by more than the 16 digits of a double. The
 * usual update subtracts to get there; this one (Bierman's) only multiplies D.
 */
final class InverseScatter {
  private final int size;

  /** After {@link #observe}, Px / (x'Px + noise). */
  final double[] gain;

  InverseScatter(int size) {
    this.size = size;
    gain = new double[size];
  }

  static int length(int size) {
    return size * (size + 1) / 2;
  }

  void start(double[] state, double variance) {
    for (int j = 0; j < size; j++) {
      state[length(j) + j] = variance;
    }
  }

  /** Multiplies P, but takes no entry of D past {@code most}. */
  void inflate(double[] state, double factor, double most) {
    for (int j = 0; j < size; j++) {
      int at = length(j) + j;
      state[at] = Math.min(most, state[at] * factor);
    }
  }

  /** x'Px. */
  double leverage(double[] state, double[] x) {
    double sum = 0;
    for (int j = 0; j < size; j++) {
      double along = along(state, x, j);
      sum += state[length(j) + j] * along * along;
    }
    return sum;
  }

  double diagonal(double[] state, int i) {
    double sum = state[length(i) + i];
    for (int j = i + 1; j < size; j++) {
      double u = state[length(j) + i];
      sum += state[length(j) + j] * u * u;
    }
    return sum;
  }

  /** Adds xx' / noise to the scatter matrix. */
  void observe(double[] state, double[] x, double noise) {
    double total = noise;
    for (int j = 0; j < size; j++) {
      int column = length(j);
      double along = along(state, x, j);
      double weighted = state[column + j] * along;
      double pull = along / total;
      for (int i = 0; i < j; i++) {
        double u = state[column + i];
        state[column + i] = u - pull * gain[i];
        gain[i] += u * weighted;
      }
      gain[j] = weighted;
      double before = total;
      total += along * weighted;
      state[column + j] = Math.max(Double.MIN_NORMAL, state[column + j] * (before / total));
    }
    for (int j = 0; j < size; j++) {
      gain[j] /= total;
    }
  }

  private static double along(double[] state, double[] x, int j) {
    int column = length(j);
    double sum = x[j];
    for (int i = 0; i < j; i++) {
      sum += state[column + i] * x[i];
    }
    return sum;
  }
}
