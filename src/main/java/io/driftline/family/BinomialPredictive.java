package io.driftline.family;

/** The predictive of successes in some trials. One trial needs a single integral. */
final class BinomialPredictive extends OrderedPredictive {
  private final Link link;
  private final ScalarPosterior oneTrial;
  private double logSuccess;
  private double logFailure;

  BinomialPredictive(Link link) {
    super(() -> new BinomialCurve(link));
    this.link = link;
    oneTrial = new ScalarPosterior(new BinomialCurve(link));
  }

  @Override
  SignalPredictive given(double mean, double variance, double trials) {
    // Integrating the rarer outcome keeps the digits of a small probability.
    boolean successIsRare = mean <= 0;
    ScalarPosterior rare = trials == 1 ? posterior : oneTrial;
    rare.given(mean, variance, successIsRare ? 1 : 0, 1, 1).integrate();
    double logCommon = Special.log1p(-Math.exp(rare.logEvidence));
    logSuccess = successIsRare ? rare.logEvidence : logCommon;
    logFailure = successIsRare ? logCommon : rare.logEvidence;
    return super.given(mean, variance, trials);
  }

  @Override
  double mean() {
    return trials * Math.exp(logSuccess);
  }

  @Override
  double largest() {
    return trials;
  }

  @Override
  double logDensity(double y) {
    return trials != 1 ? super.logDensity(y) : y == 1 ? logSuccess : logFailure;
  }

  @Override
  double cdfScore(double y) {
    if (trials != 1 || y >= 1) {
      return super.cdfScore(y);
    }
    return scoreOfTail(Math.min(logSuccess, logFailure), logSuccess < logFailure);
  }

  @Override
  double quantile(double z) {
    if (trials == 1) {
      return Math.exp(logFailure) >= Normal.cdf(z) ? 0 : 1;
    }
    return super.quantile(z);
  }

  @Override
  double score(double y, double logDensity) {
    return trials == 1 ? scoreOfTail(logDensity - Math.log(2), y == 1) : super.score(y, logDensity);
  }

  @Override
  double centre() {
    return Special.log1p(mean());
  }

  @Override
  double spread() {
    double slope = Math.min(link.successSlope(signalMean), 2);
    double noise = Math.exp(logFailure) / (1 + mean());
    return Math.sqrt(slope * slope * signalVariance + noise) + 1 / (1 + trials);
  }
}
