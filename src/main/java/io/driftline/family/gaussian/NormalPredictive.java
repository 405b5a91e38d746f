package io.driftline.family.gaussian;

import io.driftline.family.Prediction;
import io.driftline.math.Normal;
import io.driftline.math.Special;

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
    out.centre(entry, location, normal.reach(out.level) * scale);
    out.score[entry] = Special.bounded(z);
    return Special.bounded(Normal.logDensity(z) - Math.log(scale));
  }
}
