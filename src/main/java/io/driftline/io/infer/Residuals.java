package io.driftline.io.infer;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** Ways to take from a series what would hide a period or mimic one. NaN marks a missing step. */
final class Residuals {
  /** So few extremes on a side cannot be a period's, which has more cycles than this. */
  private static final int FREAKS = 3;

  private Residuals() {}

  static double[] present(double[] y) {
    return Arrays.stream(y).filter(value -> !Double.isNaN(value)).toArray();
  }

  /** The few highest and lowest values are moved in to the next. */
  static double[] winsorized(double[] y) {
    double[] sorted = present(y);
    Arrays.sort(sorted);
    double low = sorted[FREAKS];
    double high = sorted[sorted.length - 1 - FREAKS];
    return Arrays.stream(y).map(value -> Math.max(low, Math.min(high, value))).toArray();
  }

  /** Without the least-squares line. */
  static double[] detrended(double[] y) {
    return without(centred(y), t -> t);
  }

  /** Without the least-squares sine wave of this period. */
  static double[] withoutWave(double[] y, double period) {
    double turn = 2 * Math.PI / period;
    return without(without(y, t -> Math.cos(turn * t)), t -> Math.sin(turn * t));
  }

  /** The innovations of an AR(1) fit, in which a random walk is noise and a shift is one freak. */
  static double[] prewhitened(double[] y) {
    double products = 0;
    double squares = 0;
    for (int t = 1; t < y.length; t++) {
      if (!Double.isNaN(y[t] + y[t - 1])) {
        products += y[t] * y[t - 1];
        squares += y[t - 1] * y[t - 1];
      }
    }
    double persistence = squares > 0 ? Math.max(0, Math.min(1, products / squares)) : 0;
    double[] innovations = new double[y.length];
    double expected = Double.NaN;
    for (int t = 0; t < y.length; t++) {
      innovations[t] = y[t] - expected;
      expected = persistence * (Double.isNaN(y[t]) ? expected : y[t]);
    }
    return innovations;
  }

  static double[] centred(double[] y) {
    double mean = Arrays.stream(present(y)).average().orElse(0);
    return Arrays.stream(y).map(value -> value - mean).toArray();
  }

  private static double[] without(double[] y, IntToDoubleFunction regressor) {
    double[] x = new double[y.length];
    double sum = 0;
    int count = 0;
    for (int t = 0; t < y.length; t++) {
      if (!Double.isNaN(y[t])) {
        x[t] = regressor.applyAsDouble(t);
        sum += x[t];
        count++;
      }
    }
    double products = 0;
    double squares = 0;
    for (int t = 0; t < y.length; t++) {
      if (!Double.isNaN(y[t])) {
        x[t] -= sum / count;
        products += x[t] * y[t];
        squares += x[t] * x[t];
      }
    }
    double coefficient = squares > 0 ? products / squares : 0;
    Arrays.setAll(x, t -> y[t] - coefficient * x[t]);
    return x;
  }
}
