package io.driftline.family.scalar;

import io.driftline.family.Predictive;
import io.driftline.family.Support;
import io.driftline.math.SpecialFunctions;

/** A gamma variable whose rate is itself gamma: y / scale is a ratio of Gamma(a) to Gamma(b). */
public final class BetaPrime extends Predictive {
  private final LogitBeta logRatio = new LogitBeta();
  private double logScale;

  public BetaPrime() {
    super(Support.POSITIVE);
  }

  public BetaPrime given(double a, double b, double logScale) {
    logRatio.given(a, b);
    this.logScale = logScale;
    return this;
  }

  @Override
  public double mean() {
    return logRatio.b > 1 ? Math.exp(logScale) * logRatio.a / (logRatio.b - 1) : Double.NaN;
  }

  @Override
  public double logDensity(double y) {
    if (y == 0) {
      // Only the exponential, with a = 1, accepts a zero.
      return Math.log(logRatio.b) - logScale;
    }
    return logRatio.logDensity(Math.log(y) - logScale) - Math.log(y);
  }

  @Override
  public double cdfScore(double y) {
    return logRatio.score(Math.log(y) - logScale);
  }

  @Override
  public double centre() {
    return logScale + logRatio.mode();
  }

  @Override
  public double spread() {
    return Math.sqrt(SpecialFunctions.trigamma(logRatio.a) + SpecialFunctions.trigamma(logRatio.b));
  }
}
