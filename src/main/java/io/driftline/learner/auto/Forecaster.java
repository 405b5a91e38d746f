package io.driftline.learner.auto;

/** A predictive distribution in the data's units, with no regard to whole numbers or sign. */
interface Forecaster {
  double mean();

  /** The probability beyond {@code y}: above it if {@code side} is 1, and below it if -1. */
  double beyond(double y, int side);

  /** Roughly the point with 2.5% beyond it. */
  double edge(int side);

  /** The log density at {@code y}, or the log mass if the series counts. */
  double logLikelihood(double y);
}
