package io.driftline.learner.bypass;

import io.driftline.math.Normal;

/** The mean and variance of a normal cut to [−bound, bound], however far out that lies. */
final class TruncatedNormal {
  // Beyond this many standard deviations, or below its inverse, the density is an exponential's.
  private static final double FAR = 1e3;

  double mean;
  double variance;

  void set(double centre, double deviation, double bound) {
    double distance = Math.abs(centre);
    double near = (distance - bound) / deviation;
    if (near > FAR || deviation > FAR * bound) {
      setExponential((near > FAR ? near : distance / deviation) / deviation * bound, bound);
    } else {
      double far = (distance + bound) / deviation;
      // Densities and mass are relative to the density at the nearer end, which may underflow.
      double fall = Math.exp(-2 * distance * bound / (deviation * deviation));
      double mass = 1 / Normal.inverseMills(-near) - fall / Normal.inverseMills(-far);
      double pull = (1 - fall) / mass;
      mean = distance - deviation * pull;
      variance = deviation * deviation * Math.max(0, 1 + (near - far * fall) / mass - pull * pull);
    }
    mean = Math.copySign(mean, centre);
  }

  private void setExponential(double tilt, double bound) {
    boolean flat = tilt < 1e-3;
    double sinh = Math.sinh(tilt);
    mean = bound * (flat ? tilt / 3 : 1 / Math.tanh(tilt) - 1 / tilt);
    variance = bound * bound * (flat ? 1.0 / 3 : 1 / (tilt * tilt) - 1 / (sinh * sinh));
  }
}
