package io.driftline.family.gaussian;

import io.driftline.family.Prediction;
import io.driftline.math.Normal;
import io.driftline.math.SpecialFunctions;

/** Fills predictions from a normal distribution, for one thread. */
final class NormalPredictive {
  private final Normal normal = new Normal();

  /**
   * Fills the mean, interval and score of one entry.
   *
   * @param scale the standard deviation, above zero
   * @return the log density at y; NaN if y is
   */
  double fill(Prediction out, int entry, double y, double location, double scale) {
    double z = (y - location) / scale;
    out.centre(entry, location, normal.criticalValue(out.level) * scale);
    out.score[entry] = SpecialFunctions.bounded(z);
    return SpecialFunctions.bounded(Normal.logDensity(z) - Math.log(scale));
  }
}
