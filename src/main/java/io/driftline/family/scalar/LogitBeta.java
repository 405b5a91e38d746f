package io.driftline.family.scalar;

import io.driftline.family.Predictive;
import io.driftline.math.IncompleteFunctions;
import io.driftline.math.Normal;
import io.driftline.math.SpecialFunctions;

/** The distribution of logit B for B ~ Beta(a, b), at any size of a and b. For one thread. */
final class LogitBeta {
  private final CornishFisher expansion = new CornishFisher();
  double a;
  double b;
  private double logShare;
  private double logOtherShare;
  private double peak;

  LogitBeta given(double a, double b) {
    if (a != this.a || b != this.b) {
      this.a = a;
      this.b = b;
      logShare = -SpecialFunctions.log1p(b / a);
      logOtherShare = -SpecialFunctions.log1p(a / b);
      peak =
          SpecialFunctions.logGammaPeak(a)
              + SpecialFunctions.logGammaPeak(b)
              - SpecialFunctions.logGammaPeak(a + b);
    }
    return this;
  }

  double mode() {
    return logShare - logOtherShare;
  }

  double logDensity(double x) {
    double common = SpecialFunctions.softplus(-Math.abs(x));
    return logDensity(Math.min(x, 0) - common, Math.min(-x, 0) - common);
  }

  /** The log density where log B and log(1 − B) are as given. */
  double logDensity(double logSuccess, double logFailure) {
    double up = logSuccess - logShare;
    double down = logFailure - logOtherShare;
    if (a + b < 1e4) {
      return peak + a * up + b * down;
    }
    // The terms of first order cancel, and are left out so that large counts lose no digits.
    return peak - a * SpecialFunctions.expRemainder(up) - b * SpecialFunctions.expRemainder(down);
  }

  /** The log of the probability above x if {@code upper}, else below it. */
  double logTail(double x, boolean upper) {
    if (Math.min(a, b) > 1e3) {
      double z = expansion.start(-x, 0).plusLogGamma(1, a).plusLogGamma(-1, b).score();
      if (expansion.error < 1e-7) {
        return Normal.logCdf(upper ? -z : z);
      }
    }
    return IncompleteFunctions.logBetaTail(
        a, b, SpecialFunctions.logistic(x), SpecialFunctions.logistic(-x), logDensity(x), upper);
  }

  /** The standard normal quantile of the probability below x. */
  double score(double x) {
    boolean upper = x > mode();
    double logTail = logTail(x, upper);
    return logTail < -1e-3
        ? Predictive.scoreOfTail(logTail, upper)
        : Predictive.scoreOfTail(logTail(x, !upper), !upper);
  }
}
