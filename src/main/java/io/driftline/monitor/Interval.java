package io.driftline.monitor;

import io.driftline.Internal;
import io.driftline.family.Prediction;

/**
 * What was expected of a key before it was seen. Arrays have one entry for each entry of the
 * response or the signal; NaN stands for a value that does not exist.
 *
 * @param late whether the event was behind its key's clock, and was learnt at that clock
 * @param arm in a bandit, the arm that it is about; otherwise empty
 */
public record Interval(
    String key,
    long time,
    Kind kind,
    double[] y,
    double[] mean,
    double[] lower,
    double[] upper,
    double logDensity,
    double[] signalMean,
    double[] signalVariance,
    boolean late,
    String arm) {
  /** An interval with no arm. */
  @SuppressWarnings("checkstyle:ParameterNumber") // As it was released.
  public Interval(
      String key,
      long time,
      Kind kind,
      double[] y,
      double[] mean,
      double[] lower,
      double[] upper,
      double logDensity,
      double[] signalMean,
      double[] signalVariance,
      boolean late) {
    this(key, time, kind, y, mean, lower, upper, logDensity, signalMean, signalVariance, late, "");
  }

  /** What prompted the interval. */
  public enum Kind {
    EVENT,
    TICK
  }

  /** Copies what the two buffers hold now. */
  @Internal
  public static Interval of(
      String key,
      long time,
      Kind kind,
      double[] y,
      Prediction prediction,
      boolean late,
      String arm) {
    return new Interval(
        key,
        time,
        kind,
        y.clone(),
        prediction.mean.clone(),
        prediction.lower.clone(),
        prediction.upper.clone(),
        prediction.logDensity,
        prediction.signalMean.clone(),
        prediction.signalVariance.clone(),
        late,
        arm);
  }
}
