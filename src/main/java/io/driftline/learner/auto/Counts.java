package io.driftline.learner.auto;

import io.driftline.learner.SlotAllocator;
import org.apache.commons.numbers.gamma.LogBeta;
import org.apache.commons.numbers.gamma.RegularizedBeta;

/**
 * A negative binomial around the raw scale's forecast, with a learnt dispersion. It describes small
 * and sparse counts, whose skew no scale removes.
 */
final class Counts implements Forecaster {
  private static final double LARGEST_MEAN = 200;
  private static final double MEMORY = 0.997;
  private static final double LEAST_DISPERSION = 1e-3;
  private static final double MOST_DISPERSION = 100;
  private static final double FLOOR = 0.2;

  private final int excess;
  private final int squares;
  private final int total;
  private final int events;
  private double mean;
  private double size;

  Counts(SlotAllocator slots) {
    excess = slots.take("dispersion of counts", 4);
    squares = excess + 1;
    total = excess + 2;
    events = excess + 3;
  }

  /** Returns whether the counts are small enough for this to be of use. */
  boolean project(double[] state, double forecast, double signalVariance, Moment now) {
    // Never quite zero: half an event is taken as seen, and the long-run rate is remembered.
    double least = (0.5 + FLOOR * state[total]) / (1 + state[events]);
    mean = Math.max(forecast, Math.min(least, 0.5));
    double learnt = (state[excess] + 0.5) / (state[squares] + 1);
    // The learnt dispersion covers one step's uncertainty; far ahead the signal's own is larger.
    double ahead = now.elapsed > 1.5 ? signalVariance * (1 - 1 / now.elapsed) / (mean * mean) : 0;
    size = 1 / Math.min(MOST_DISPERSION, Math.max(LEAST_DISPERSION, learnt) + ahead);
    return mean < LARGEST_MEAN;
  }

  void learn(double[] state, Moment now) {
    double variance = mean + mean * mean / size;
    double square = Math.min((now.y - mean) * (now.y - mean), 2 * now.clip * (variance + 0.25));
    // Each event is weighted by its precision, so that the largest means do not decide alone.
    double weight = 1 / ((1 + mean / 4) * (1 + mean / 4));
    state[excess] = MEMORY * state[excess] + weight * (square - mean);
    state[squares] = MEMORY * state[squares] + weight * mean * mean;
    state[total] = MEMORY * state[total] + Math.min(now.y, mean + Math.sqrt(square));
    state[events] = MEMORY * state[events] + 1;
  }

  @Override
  public double mean() {
    return mean;
  }

  @Override
  public double beyond(double y, int side) {
    if (y < 0) {
      return side > 0 ? 1 : 0;
    }
    double next = Math.floor(Math.min(y, 1e9)) + 1;
    double failure = mean / (mean + size);
    return side > 0
        ? RegularizedBeta.value(failure, next, size)
        : RegularizedBeta.complement(failure, next, size);
  }

  @Override
  public double edge(int side) {
    return Math.max(0, mean + 2 * side * Math.sqrt(mean + mean * mean / size));
  }

  @Override
  public double logLikelihood(double y) {
    if (!ObservedSupport.isCount(y)) {
      return Double.NEGATIVE_INFINITY;
    }
    double none = -size * Math.log1p(mean / size);
    return y == 0
        ? none
        : none + y * Math.log(mean / (mean + size)) - Math.log(y) - LogBeta.value(y, size);
  }
}
