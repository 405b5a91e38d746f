package io.driftline.benchmark.bandit;

import java.util.Arrays;

/** The mean of several runs and its standard error. */
record Spread(double mean, double error) {
  static Spread of(double[] runs) {
    double mean = Arrays.stream(runs).average().orElseThrow();
    double squares = Arrays.stream(runs).map(run -> (run - mean) * (run - mean)).sum();
    return new Spread(mean, Math.sqrt(squares / (runs.length * (runs.length - 1.0))));
  }

  String format(int decimals) {
    String number = "%." + decimals + "f";
    return (number + " ± " + number).formatted(mean, error);
  }
}
