package io.driftline.testing;

import io.driftline.family.Prediction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The scores of one-step predictions. */
public final class Scores {
  private final List<Double> errors = new ArrayList<>();
  private double logLikelihood;
  private int inside;

  /** Runs a model of one field over a series, and scores all but its first {@code skip} events. */
  public static Scores of(String model, double[] series, int skip) {
    OneKey key = new OneKey(model);
    Scores scores = new Scores();
    for (int t = 0; t < series.length; t++) {
      Prediction prediction = key.step(series[t]);
      if (t >= skip) {
        scores.add(series[t], prediction);
      }
    }
    return scores;
  }

  public static double median(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  public void add(double y, Prediction seen) {
    add(y - seen.mean[0], seen.logDensity, y >= seen.lower[0] && y <= seen.upper[0]);
  }

  public void add(double error, double logDensity, boolean covered) {
    errors.add(Math.abs(error));
    logLikelihood += logDensity;
    inside += covered ? 1 : 0;
  }

  public double rmse() {
    return Math.sqrt(errors.stream().mapToDouble(error -> error * error).average().orElseThrow());
  }

  /** The median absolute error. */
  public double mad() {
    return median(errors.stream().mapToDouble(error -> error).toArray());
  }

  public double mae() {
    return errors.stream().mapToDouble(error -> error).average().orElseThrow();
  }

  public double logLikelihood() {
    return logLikelihood;
  }

  public double coverage() {
    return (double) inside / errors.size();
  }
}
