package io.driftline.learner.auto;

import static io.driftline.math.SpecialFunctions.clamp;

import io.driftline.family.Prediction;
import io.driftline.learner.SlotAllocator;
import io.driftline.learner.auto.predictive.Hurdle;
import io.driftline.learner.auto.predictive.KeyHistory;
import io.driftline.learner.auto.predictive.Opinion;
import io.driftline.learner.auto.predictive.OpinionPool;
import io.driftline.learner.auto.predictive.SmallCounts;
import io.driftline.learner.auto.predictive.Standings;
import io.driftline.learner.auto.tuning.Constant;
import io.driftline.learner.auto.tuning.Tuning;

/** Turns the ensembles' means and variances into one predictive distribution. */
final class Forecaster {
  // The long-run mean of sparse values is that of about this many events.
  private static final double LONG_RUN = 300;

  /** The mean that the key has from its group, or NaN. */
  double borrowedMean = Double.NaN;

  private final Ensemble[] ensembles;
  private final KeyHistory history;
  private final SmallCounts counts;
  private final Hurdle hurdle;
  private final Standings standings;
  private final OpinionPool pool;
  private final double[] priors;
  private final double leastRate;
  private final double farSpread;
  private final int longRun;
  private double rate;

  Forecaster(
      Ensemble[] ensembles, Bounds bounds, KeyHistory history, Tuning tuning, SlotAllocator slots) {
    this.ensembles = ensembles;
    this.history = history;
    leastRate = tuning.get(Constant.LEAST_RATE);
    farSpread = tuning.get(Constant.COUNT_FAR_SPREAD);
    longRun = slots.take("long-run mean", 1);
    counts = new SmallCounts(history, tuning, slots);
    hurdle = new Hurdle(history, tuning, slots);
    Opinion[] opinions = new Opinion[ensembles.length + 2];
    priors = new double[opinions.length];
    for (int i = 0; i < ensembles.length; i++) {
      opinions[i] = ensembles[i].errors;
      priors[i] =
          switch (ensembles[i].axis.scale) {
            case RAW -> 0;
            case ROOT -> tuning.get(Constant.ROOT_LOG_WEIGHT);
            case LOG -> tuning.get(Constant.LOG_LOG_WEIGHT);
          };
    }
    opinions[ensembles.length] = counts;
    opinions[ensembles.length + 1] = hurdle;
    standings =
        new Standings(
            "records of the scales",
            priors.length,
            tuning.get(Constant.POOL_FORGETTING),
            tuning.get(Constant.POOL_POWER),
            slots);
    pool = new OpinionPool(opinions, standings, history, bounds.lower(), bounds.upper());
  }

  /** Gathers the opinions, once the ensembles are projected and spread. NaN is no response. */
  void project(double[] state, double y) {
    Ensemble raw = ensembles[0];
    // Never quite zero: half a unit is taken as seen, and the long-run mean is remembered.
    double least = 0.5 / (1 + history.events) + leastRate * state[longRun];
    double unit = history.counts ? 1 : history.unit;
    rate = Math.max(raw.errors.median(), Math.min(least, 0.5) * unit);
    if (history.sparse) {
      rate = Math.max(rate, leastRate * state[longRun] * history.unit);
      rate = borrowedMean > 0 ? borrowedMean : rate;
    }
    double growth = raw.errors.growth(state, raw.variance) * history.unit * history.unit;
    counts.project(state, rate, farSpread * growth);
    hurdle.project(state, rate);
    pool.weigh(state, priors);
    if (!Double.isNaN(y)) {
      pool.observe(y);
    }
  }

  /** Goes on from another model's weights, and its record of so many small counts. */
  void resume(double[] state, double[] logWeights, double mean, double dispersion, double events) {
    standings.resume(state, logWeights);
    state[longRun] = mean / history.unit;
    counts.resume(state, mean, dispersion, events);
  }

  /** Reads the weights alone, for {@link #share}. */
  void weigh(double[] state) {
    counts.project(state, history.size, 0);
    hurdle.project(state, history.size);
    pool.weigh(state, priors);
  }

  /** A curved scale follows the zeros of a sparse series, which says little about its mean. */
  double mean() {
    if (!Double.isNaN(borrowedMean)) {
      return borrowedMean;
    }
    return history.sparse && history.size > 0 ? rate : history.sparse ? 0 : pool.mean();
  }

  /** The weight of an ensemble. The distributions of counts stand on the raw one. */
  double share(int ensemble) {
    if (history.sparse) {
      return ensemble == 0 ? 1 : 0;
    }
    return pool.share(ensemble) + (ensemble == 0 ? pool.share(ensembles.length) : 0);
  }

  int leader() {
    int leader = 0;
    for (int i = 1; i < ensembles.length; i++) {
      leader = share(i) > share(leader) ? i : leader;
    }
    return leader;
  }

  void describe(boolean observed, Prediction out) {
    pool.describe(mean(), observed, out);
    double variance = 0;
    for (int i = 0; i < ensembles.length; i++) {
      if (share(i) > 0) {
        double stride = ensembles[i].axis.slope(ensembles[i].errors.median());
        variance += share(i) * ensembles[i].signalVariance / stride / stride;
      }
    }
    out.signalMean[0] = out.mean[0];
    out.signalVariance[0] = Math.min(variance, Double.MAX_VALUE);
  }

  /**
   * Learns from the response that was projected. One that is not {@code judged} ranks no opinion.
   */
  void learn(double[] state, double y, double trust, boolean judged) {
    if (judged) {
      if (history.events > 1) {
        pool.learn(state, trust);
      }
      counts.learn(state, y);
    }
    hurdle.learn(state, y);
    double step = trust / Math.min(LONG_RUN, history.events + 1);
    state[longRun] += step * (clamp(y / history.unit, 0, 1e30) - state[longRun]);
  }
}
