package io.driftline.family;

import io.driftline.Internal;

/**
 * The predictive distribution of a response, summarised. A reusable buffer, with one entry in each
 * array for each entry of the response or the signal. NaN stands for a value that does not exist.
 */
public final class Prediction {
  /** The probability between {@link #lower} and {@link #upper}. */
  public final double level;

  public final double[] mean;
  public final double[] lower;
  public final double[] upper;

  /**
   * Where the response fell, as the standard normal quantile of P(Y &lt; y) + P(Y = y) / 2.
   * Accurate in both tails and finite; NaN for a missing entry.
   */
  public final double[] score;

  public final double[] signalMean;
  public final double[] signalVariance;

  /** The log density or mass of the entries that are present; NaN if none is. */
  public double logDensity;

  public Prediction(double level, int responses, int signals) {
    if (!(level > 0 && level < 1)) {
      throw new IllegalArgumentException("level must lie between 0 and 1, but is " + level);
    }
    this.level = level;
    mean = new double[responses];
    lower = new double[responses];
    upper = new double[responses];
    score = new double[responses];
    signalMean = new double[signals];
    signalVariance = new double[signals];
  }

  /** Sets the mean and the interval of an entry whose distribution is symmetric. */
  @Internal
  public void centre(int entry, double location, double reach) {
    mean[entry] = location;
    lower[entry] = location - reach;
    upper[entry] = location + reach;
  }
}
