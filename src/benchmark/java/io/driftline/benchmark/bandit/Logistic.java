package io.driftline.benchmark.bandit;

/** Arithmetic that the simulations and baselines share. */
final class Logistic {
  private Logistic() {}

  static double chance(double signal) {
    return 1 / (1 + Math.exp(-signal));
  }

  static double dot(double[] first, double[] second) {
    double sum = 0;
    for (int i = 0; i < first.length; i++) {
      sum += first[i] * second[i];
    }
    return sum;
  }

  static int largest(double[] values) {
    int best = 0;
    for (int i = 1; i < values.length; i++) {
      best = values[i] > values[best] ? i : best;
    }
    return best;
  }
}
