package io.driftline.family.scalar;

import io.driftline.family.Link;
import io.driftline.family.Support;
import io.driftline.math.SpecialFunctions;

/** The binomial likelihood under any link. */
class BinomialLikelihood extends MonotoneLikelihood {
  private final Link link;
  private final LogitBeta kernel = new LogitBeta();
  private final LogitBeta threshold = new LogitBeta();
  private double failures;
  private double constant;

  BinomialLikelihood(Link link) {
    this.link = link;
  }

  double failures(double y, double trials) {
    return trials - y;
  }

  @Override
  void prepare() {
    failures = failures(y, trials);
    constant = Double.NaN;
  }

  @Override
  double log(double signal) {
    if (y == 0 || failures == 0) {
      return y == 0 ? failures * link.logFailure(signal) : y * link.logSuccess(signal);
    }
    if (Double.isNaN(constant)) {
      kernel.given(y, failures);
      constant = Math.log(1 / y + 1 / failures);
    }
    return link == Link.LOGIT
        ? constant + kernel.logDensity(signal)
        : constant + kernel.logDensity(link.logSuccess(signal), link.logFailure(signal));
  }

  @Override
  void differentiate(double signal) {
    double up = link.successSlope(signal);
    double down = link.failureSlope(signal);
    gradient = y * up - failures * down;
    curvature =
        y * link.successCurvature(signal, up, down)
            + failures * link.failureCurvature(signal, up, down);
  }

  @Override
  double information(double signal) {
    return trials * link.successSlope(signal) * link.failureSlope(signal);
  }

  @Override
  double mean(double signal) {
    return Math.exp(link.logSuccess(signal));
  }

  @Override
  boolean usable(double signal) {
    return Double.isFinite(signal) && link.failureSlope(signal) < SpecialFunctions.LARGEST;
  }

  @Override
  Support support() {
    return Support.COUNTS;
  }

  @Override
  double logThreshold(double signal) {
    return logThresholdAt(signal, log(signal));
  }

  /** The threshold's density is the binomial mass times (n − y) p′ / (1 − p). */
  final double logThresholdAt(double signal, double logMass) {
    double slope = link.failureSlope(signal);
    double logSlope =
        slope > 1e-300
            ? Math.log(slope)
            : link.logSuccess(signal) + Math.log(link.successSlope(signal));
    return logMass + Math.log(failures) + logSlope;
  }

  @Override
  double tail(double signal, boolean upper) {
    double logOdds =
        link == Link.LOGIT ? signal : link.logSuccess(signal) - link.logFailure(signal);
    return Math.exp(threshold.given(y + 1, failures).logTail(logOdds, !upper));
  }

  @Override
  boolean expand(CornishFisher difference, double mean, double variance, double y, double trials) {
    difference.start(mean, variance).plusLogGamma(-1, y + 1).plusLogGamma(1, failures(y, trials));
    return link == Link.LOGIT;
  }

  @Override
  double dispersion(double signal, double trials) {
    double success = mean(signal);
    return (1 - success) / (1 + trials * success);
  }
}
