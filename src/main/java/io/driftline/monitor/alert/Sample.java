package io.driftline.monitor.alert;

import io.driftline.family.Prediction;

/** One entry of a response beside its prediction, and what was made of it. A reusable buffer. */
final class Sample {
  // A value that went less than this share of the way to its forecast has stayed where it was.
  private static final double STAYED = 0.2;

  boolean present;
  double y;
  double expected;
  double lower;
  double upper;
  double level;

  /** Where it fell in the predictive distribution, as a standard normal quantile. */
  double score;

  /** The size of the score, raised if the error is many times the usual one. */
  double distance;

  /** The log Bayes factor of a shift to its side. */
  double evidence;

  /** Whether it is back where the series was before an outlier or a shift just now. */
  boolean returned;

  /** How far the update may rely on it. */
  double trust;

  /** Whether the posterior is to be reopened before the update. */
  boolean relearn;

  /** Its local time in days, where hours are told apart. */
  double day;

  /** Half the width of its 95% interval, whatever {@link #level} is. */
  double reach;

  void place(double localDay, double reachPerHalfWidth) {
    day = localDay;
    reach = Double.isNaN(halfWidth()) ? 0 : MemoryPlan.bounded(reachPerHalfWidth * halfWidth());
  }

  void load(double value, Prediction prediction, int entry) {
    y = value;
    lower = prediction.lower[entry];
    upper = prediction.upper[entry];
    level = prediction.level;
    score = prediction.score[entry];
    double mean = prediction.mean[entry];
    expected = Double.isFinite(mean) ? mean : (lower + upper) / 2;
    present = !Double.isNaN(y) && !Double.isNaN(score) && Double.isFinite(expected);
  }

  double error() {
    return y - expected;
  }

  /** Whether it has stayed near the last value, although its forecast jumped. */
  boolean stayedAt(double last) {
    double jump = Math.abs(expected - last);
    return Math.abs(y - last) < STAYED * jump && jump > reach;
  }

  double halfWidth() {
    return (upper - lower) / 2;
  }
}
