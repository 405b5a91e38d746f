package io.driftline.family;

/** A user's likelihood with only the required methods: the signal plus standard logistic noise. */
public final class LogisticNoise implements Likelihood {
  private static final long serialVersionUID = 1;

  @Override
  public double logDensity(double y, double signal) {
    double distance = Math.abs(y - signal);
    return -distance - 2 * Math.log1p(Math.exp(-distance));
  }

  @Override
  public double cdf(double y, double signal) {
    return 1 / (1 + Math.exp(signal - y));
  }

  @Override
  public double mean(double signal) {
    return signal;
  }
}
