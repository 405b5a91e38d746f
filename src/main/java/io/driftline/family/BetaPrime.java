package io.driftline.family;

/** A gamma variable whose rate is itself gamma: y / scale is a ratio of Gamma(a) to Gamma(b). */
final class BetaPrime extends Predictive {
  private final LogitBeta logRatio = new LogitBeta();
  private double logScale;

  BetaPrime() {
    super(Support.POSITIVE);
  }

  BetaPrime given(double a, double b, double logScale) {
    logRatio.given(a, b);
    this.logScale = logScale;
    return this;
  }

  @Override
  double mean() {
    return logRatio.b > 1 ? Math.exp(logScale) * logRatio.a / (logRatio.b - 1) : Double.NaN;
  }

  @Override
  double logDensity(double y) {
    if (y == 0) {
      // Only the exponential, with a = 1, accepts a zero.
      return Math.log(logRatio.b) - logScale;
    }
    return logRatio.logDensity(Math.log(y) - logScale) - Math.log(y);
  }

  @Override
  double cdfScore(double y) {
    return logRatio.score(Math.log(y) - logScale);
  }

  @Override
  double centre() {
    return logScale + logRatio.mode();
  }

  @Override
  public double spread() {
    return Math.sqrt(Special.trigamma(logRatio.a) + Special.trigamma(logRatio.b));
  }
}
