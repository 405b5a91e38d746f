package io.driftline.family;

import org.apache.commons.numbers.gamma.RegularizedBeta;

/** The binomial likelihood under any link. */
final class BinomialCurve extends OrderedCurve {
  private final Link link;
  private double failures;
  private double logShare;
  private double logOtherShare;
  private double peak;

  BinomialCurve(Link link) {
    this.link = link;
  }

  @Override
  void prepare() {
    failures = trials - y;
    if (y > 0 && failures > 0) {
      logShare = -Special.log1p(failures / y);
      logOtherShare = -Special.log1p(y / failures);
      peak = Special.logBetaPeak(y, failures) - Math.log(y * failures / trials);
    }
  }

  @Override
  double log(double signal) {
    if (y == 0 || failures == 0) {
      return trials * (y == 0 ? link.logFailure(signal) : link.logSuccess(signal));
    }
    // The terms of first order cancel, and are left out so that many trials lose no digits.
    return peak
        - y * Special.expRemainder(link.logSuccess(signal) - logShare)
        - failures * Special.expRemainder(link.logFailure(signal) - logOtherShare);
  }

  @Override
  void differentiate(double signal) {
    double up = link.successSlope(signal);
    double down = link.failureSlope(signal);
    gradient = y * up - failures * down;
    if (link == Link.LOGIT) {
      curvature = trials * up * down;
    } else {
      double bend = link.densitySlope(signal);
      curvature = y * up * (up - bend) + failures * down * (down + bend);
      if (link == Link.CLOGLOG) {
        // down + bend is 1, which rounding loses at a high rate.
        curvature = Math.max(y * up * (up - bend), 0) + failures * down;
      }
    }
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
    return Double.isFinite(signal) && link.failureSlope(signal) < Special.LARGEST;
  }

  @Override
  Support support() {
    return Support.COUNTS;
  }

  @Override
  double logThreshold(double signal) {
    double slope = link.failureSlope(signal);
    double logSlope =
        slope > 1e-300
            ? Math.log(slope)
            : link.logSuccess(signal) + Math.log(link.successSlope(signal));
    return log(signal) + Math.log(failures) + logSlope;
  }

  @Override
  double tail(double signal, boolean upper) {
    double success = mean(signal);
    return success < 0.5
        ? betaTail(success, y + 1, failures, !upper)
        : betaTail(Math.exp(link.logFailure(signal)), failures, y + 1, upper);
  }

  /** P(B > x) if {@code upper}, else P(B ≤ x), for B ~ Beta(a, b). */
  static double betaTail(double x, double a, double b, boolean upper) {
    return upper ? RegularizedBeta.complement(x, a, b) : RegularizedBeta.value(x, a, b);
  }

  @Override
  double dispersion(double signal, double trials) {
    double success = mean(signal);
    return (1 - success) / (1 + trials * success);
  }
}
