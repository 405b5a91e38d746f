package io.driftline.learner.auto;

import io.driftline.learner.SlotAllocator;

/**
 * Corrects the next forecast by whatever autocorrelation is left in its errors, which makes up for
 * the coarseness of the candidates. It applies one step ahead only.
 */
final class ResidualAutocorrelation {
  private static final int LAGS = 4;
  private static final double MEMORY = 0.998;
  // Each correlation starts as if this many errors had shown none; more for longer lags.
  private static final double PRIOR = 150;

  private static final double LIMIT = 3;

  /** The correction, and the share of the variance that it leaves, after {@link #project}. */
  double correction;

  double remaining;

  private final int errors;
  private final int products;
  private final int squares;

  ResidualAutocorrelation(SlotAllocator slots) {
    errors = slots.take("recent errors", LAGS);
    products = slots.take("their products with the next", LAGS);
    squares = slots.take("their squares", LAGS);
  }

  void project(double[] state, Moment now) {
    correction = 0;
    remaining = 1;
    for (int lag = 0; lag < LAGS && follows(now); lag++) {
      double prior = PRIOR * (lag + 1) * (lag + 1);
      double correlation = state[products + lag] / (state[squares + lag] + prior);
      correction += correlation * state[errors + lag];
      remaining -= correlation * correlation;
    }
    remaining = Math.max(remaining, 0.25);
  }

  /** Learns from the error of the forecast before its correction. */
  void learn(double[] state, double error, double deviation, Moment now) {
    double limit = LIMIT * deviation;
    double bounded = Math.max(-limit, Math.min(limit, error));
    for (int lag = LAGS - 1; lag >= 0; lag--) {
      if (follows(now)) {
        double earlier = Math.max(-LIMIT, Math.min(LIMIT, state[errors + lag] / deviation));
        state[products + lag] = MEMORY * state[products + lag] + earlier * bounded / deviation;
        state[squares + lag] = MEMORY * state[squares + lag] + earlier * earlier;
      }
      state[errors + lag] = lag > 0 && follows(now) ? state[errors + lag - 1] : 0;
    }
    state[errors] = now.reopened ? 0 : now.trust * bounded;
  }

  private static boolean follows(Moment now) {
    return Math.abs(now.elapsed - 1) < 0.5 && !now.reopened;
  }
}
