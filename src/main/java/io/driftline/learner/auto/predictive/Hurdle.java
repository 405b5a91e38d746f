package io.driftline.learner.auto.predictive;

import io.driftline.learner.SlotAllocator;
import io.driftline.learner.auto.tuning.Constant;
import io.driftline.learner.auto.tuning.Tuning;
import io.driftline.math.Normal;

/**
 * A chance of any sale beside a lognormal size, for demand that comes in lumps. The sizes are
 * learnt from the sales alone, and the chance is whatever then gives the forecast's mean.
 */
public final class Hurdle implements Opinion {
  // The first guess of the sizes' spread counts for this many sales.
  private static final double PRIOR_SALES = 3;
  // When the mean asks for more, the sizes grow instead.
  private static final double LARGEST_CHANCE = 0.9;
  // One sale counts as at most this many standard deviations from the others.
  private static final double CLIP = 4;

  private final KeyHistory history;
  private final double memory;
  private final double firstSpread;
  private final int sales;
  private final int logSize;
  private final int squares;

  private boolean applies;
  private double mean;
  private double chance;
  private double location;
  private double deviation;
  private double slope;

  public Hurdle(KeyHistory history, Tuning tuning, SlotAllocator slots) {
    this.history = history;
    memory = 1 - tuning.get(Constant.COUNT_FORGETTING);
    firstSpread = tuning.get(Constant.SIZE_SPREAD);
    sales = slots.take("sales: number, mean log size, its squares", 3);
    logSize = sales + 1;
    squares = sales + 2;
  }

  /** Sets the mean, which is above zero. */
  public void project(double[] state, double newMean) {
    applies = history.sparse && state[sales] > 0;
    if (applies) {
      mean = newMean;
      double variance = spread(state);
      deviation = Math.sqrt(variance);
      double size = history.unit * Math.exp(state[logSize] + variance / 2);
      chance = Math.min(LARGEST_CHANCE, mean / size);
      location = Math.log(mean / chance) - variance / 2;
    }
  }

  public void learn(double[] state, double y) {
    if (y > 0 && (history.sparse || history.last == 0 || state[sales] == 0)) {
      double distance = Math.log(y / history.unit) - state[logSize];
      double limit = state[sales] > 0 ? CLIP * Math.sqrt(spread(state)) : Double.POSITIVE_INFINITY;
      distance = Math.max(-limit, Math.min(limit, distance));
      state[sales] = memory * state[sales] + 1;
      state[logSize] += distance / state[sales];
      state[squares] = memory * state[squares] + distance * distance * (1 - 1 / state[sales]);
    }
  }

  private double spread(double[] state) {
    return (state[squares] + PRIOR_SALES * firstSpread) / (state[sales] - 1 + PRIOR_SALES);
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
    slope = Double.POSITIVE_INFINITY;
    if (y <= 0 || (history.counts && y < 1)) {
      return Normal.score(1 - chance, chance);
    }
    double size = (Math.log(y) - location) / deviation;
    double z = -Normal.quantileOfLog(Math.log(chance) + Normal.logCdf(-size));
    if (!history.counts) {
      slope = chance * Math.exp((z * z - size * size) / 2) / (y * deviation);
    }
    return z;
  }

  @Override
  public double slope() {
    return slope;
  }

  @Override
  public double guess(double z) {
    double above = Normal.cdf(-z) / chance;
    return above >= 1 ? 0 : Math.exp(location - deviation * Normal.quantile(above));
  }
}
