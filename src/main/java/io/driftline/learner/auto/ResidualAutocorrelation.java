package io.driftline.learner.auto;

import static io.driftline.math.SpecialFunctions.clamp;

import io.driftline.learner.Precision;
import io.driftline.learner.SlotAllocator;
import io.driftline.learner.auto.predictive.Scale;

/**
 * Corrects the next forecast by whatever autocorrelation is left in its errors, which makes up for
 * the coarseness of the candidates. Further ahead it corrects the variance.
 */
final class ResidualAutocorrelation {
  private static final int LAGS = 3;
  // The share of the evidence that each event keeps.
  private static final double MEMORY = 0.998;
  // An error counts as at most this many standard deviations.
  private static final double LIMIT = 3;

  // A few noisy correlations must not halve an interval, nor double it.
  private static final double LEAST_FACTOR = 0.8;
  private static final double MOST_FACTOR = 3;

  private final double prior;
  private final int errors;
  private final int products;
  private final int squares;

  /** The first correlation starts as if {@code prior} errors had shown none; the others more. */
  ResidualAutocorrelation(Scale scale, double prior, SlotAllocator slots) {
    this.prior = prior;
    errors =
        slots.take(
            scale + " last errors, their products with the next, squares",
            2 * LAGS + 1,
            Precision.FLOAT);
    products = errors + LAGS;
    squares = products + LAGS;
  }

  /** In standard deviations. A correlation that may well be chance counts for little. */
  double correction(double[] state) {
    double correction = 0;
    for (int lag = 0; lag < LAGS; lag++) {
      double product = state[products + lag];
      double evidence = state[squares] + prior * (lag + 1) * (lag + 1);
      double square = product * product;
      correction +=
          state[errors + lag] * product * square / (evidence * (square + state[squares] + 1));
    }
    return correction;
  }

  /** The factor by which errors that follow each other so raise the variance of their sum. */
  double longRunFactor(double[] state) {
    double sum = 0;
    for (int lag = 0; lag < LAGS; lag++) {
      sum += state[products + lag] / (state[squares] + prior * (lag + 1));
    }
    return clamp((1 + sum) * (1 + sum), LEAST_FACTOR, MOST_FACTOR);
  }

  /** Learns from the error before its correction, which may not follow the last by a step. */
  void learn(double[] state, double error, boolean follows) {
    double bounded = clamp(error, -LIMIT, LIMIT);
    for (int lag = LAGS - 1; lag >= 0; lag--) {
      if (follows) {
        state[products + lag] =
            (float) (MEMORY * state[products + lag] + state[errors + lag] * bounded);
      }
      state[errors + lag] = lag > 0 && follows ? state[errors + lag - 1] : 0;
    }
    state[squares] = (float) (MEMORY * state[squares] + bounded * bounded);
    state[errors] = (float) bounded;
  }
}
