package io.driftline.learner.auto.predictive;

import io.driftline.learner.SlotAllocator;
import io.driftline.learner.auto.tuning.Constant;
import io.driftline.learner.auto.tuning.Tuning;
import io.driftline.math.Normal;

/** A negative binomial with a learnt dispersion, for counts whose skew no scale removes. */
public final class SmallCounts implements Opinion {
  // From here on the square-root scale does as well, and the sums would be long.
  private static final double LARGEST_MEAN = 30;
  private static final int TERMS = 400;
  // A tail smaller than this is lost in the sum's rounding.
  private static final double FINEST_TAIL = 1e-11;
  // The first guess of the dispersion counts for this many events with a mean of 1.
  private static final double PRIOR_EVENTS = 3;

  private final KeyHistory history;
  private final double memory;
  private final double firstDispersion;
  private final int excess;
  private final int exposure;
  private final double[] cumulative = new double[TERMS];

  private boolean applies;
  private double mean;
  private double variance;
  private double size;
  private double failure;
  private double term;
  private int terms;

  public SmallCounts(KeyHistory history, Tuning tuning, SlotAllocator slots) {
    this.history = history;
    memory = 1 - tuning.get(Constant.COUNT_FORGETTING);
    firstDispersion = tuning.get(Constant.DISPERSION);
    excess = slots.take("counts: excess variance, exposure", 2);
    exposure = excess + 1;
  }

  /** Sets the mean, which is above zero, and the variance that a long horizon adds. */
  public void project(double[] state, double newMean, double growth) {
    mean = newMean;
    applies = history.counts && mean < LARGEST_MEAN;
    if (applies) {
      double dispersion =
          (state[excess] + PRIOR_EVENTS * firstDispersion) / (state[exposure] + PRIOR_EVENTS);
      double extra = Math.max(1e-3 * mean, dispersion * reach()) + growth;
      variance = mean + extra;
      size = mean * mean / extra;
      failure = Math.min(extra / variance, 1 - 1e-9);
      terms = 0;
    }
  }

  /**
   * Goes on from another model's variance, mean + {@code dispersion} × mean², over so many events.
   */
  public void resume(double[] state, double usualMean, double dispersion, double events) {
    mean = usualMean;
    state[excess] = events * dispersion * mean * mean / (1 + mean);
    state[exposure] = events * reach() / (1 + mean);
  }

  public void learn(double[] state, double y) {
    if (applies && KeyHistory.isCount(y)) {
      double square = Math.min((y - mean) * (y - mean), 100 * (variance + 1));
      // Events are weighted by their precision, so that the largest means do not decide alone.
      double weight = 1 / (1 + mean);
      state[excess] = memory * state[excess] + weight * (square - mean);
      state[exposure] = memory * state[exposure] + weight * reach();
    }
  }

  /** The excess variance grows between the mean, as with clumps, and its square, as with moods. */
  private double reach() {
    return mean * Math.sqrt(1 + mean);
  }

  @Override
  public boolean applies() {
    return applies;
  }

  @Override
  public double mean() {
    return mean;
  }

  @Override
  public double score(double y) {
    if (terms == 0) {
      term = Math.exp(size * Math.log(1 - failure));
      cumulative[terms++] = term;
    }
    double count = Math.max(0, Math.floor(y));
    while (terms <= count && terms < TERMS && 1 - cumulative[terms - 1] > FINEST_TAIL) {
      term *= failure * (terms - 1 + size) / terms;
      cumulative[terms] = cumulative[terms - 1] + term;
      terms++;
    }
    double below = cumulative[(int) Math.min(count, terms - 1)];
    if (count < terms) {
      return Normal.score(below, Math.max(1 - below, 1e-16));
    }
    // Far out, each term is nearly a fixed share of the one before.
    double ratio = Math.min(1 - 1e-9, failure * Math.max(1, (terms - 1 + size) / terms));
    return -Normal.quantileOfLog(
        Math.log(Math.max(1 - below, 1e-16)) + (count - terms + 1) * Math.log(ratio));
  }

  @Override
  public double slope() {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  public double guess(double z) {
    return Math.max(0, mean + z * Math.sqrt(variance));
  }
}
