package io.driftline.family.scalar;

import io.driftline.family.Prediction;
import io.driftline.family.Predictive;
import io.driftline.math.SpecialFunctions;

/** The predictive of a single success or failure. */
public final class BernoulliPredictive {
  private static final double LOG_TWO = Math.log(2);

  private BernoulliPredictive() {}

  /** Fills one entry from the logs of both probabilities, and returns the log mass at y. */
  public static double fill(
      Prediction out, int entry, double y, double logSuccess, double logFailure) {
    double success = Math.exp(logSuccess);
    double tail = (1 - out.level) / 2;
    out.mean[entry] = success;
    out.lower[entry] = 1 - success >= tail ? 0 : 1;
    out.upper[entry] = success <= tail ? 0 : 1;
    if (Double.isNaN(y)) {
      out.score[entry] = Double.NaN;
      return Double.NaN;
    }
    double logMass = SpecialFunctions.bounded(y == 1 ? logSuccess : logFailure);
    out.score[entry] = Predictive.scoreOfTail(logMass - LOG_TWO, y == 1);
    return logMass;
  }
}
