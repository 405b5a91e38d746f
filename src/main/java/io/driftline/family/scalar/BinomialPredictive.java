package io.driftline.family.scalar;

import io.driftline.family.Link;
import io.driftline.family.Prediction;
import io.driftline.math.SpecialFunctions;

/** The predictive of successes in some trials. One trial needs a single integral. */
public final class BinomialPredictive extends MonotonePredictive {
  private final Link link;
  private final ScalarPosterior oneTrial;
  private double logSuccess;
  private double logFailure;

  public BinomialPredictive(Link link) {
    super(() -> new BinomialLikelihood(link));
    this.link = link;
    oneTrial = new ScalarPosterior(new BinomialLikelihood(link));
  }

  @Override
  public SignalPredictive given(double mean, double variance, double trials) {
    // Integrating the rarer outcome keeps the digits of a small probability.
    boolean successIsRare = mean <= 0;
    ScalarPosterior rare = trials == 1 ? posterior : oneTrial;
    rare.given(mean, variance, successIsRare ? 1 : 0, 1, 1).integrate();
    double logCommon = SpecialFunctions.log1p(-Math.exp(rare.logEvidence));
    logSuccess = successIsRare ? rare.logEvidence : logCommon;
    logFailure = successIsRare ? logCommon : rare.logEvidence;
    return super.given(mean, variance, trials);
  }

  @Override
  public double fill(Prediction out, int entry, double y) {
    return trials == 1
        ? BernoulliPredictive.fill(out, entry, y, logSuccess, logFailure)
        : super.fill(out, entry, y);
  }

  @Override
  public double mean() {
    return trials * Math.exp(logSuccess);
  }

  @Override
  public double largest() {
    return trials;
  }

  @Override
  public double centre() {
    return SpecialFunctions.log1p(mean());
  }

  @Override
  public double spread() {
    double slope = Math.min(link.successSlope(signalMean), 2);
    double noise = Math.exp(logFailure) / (1 + mean());
    return Math.sqrt(slope * slope * signalVariance + noise) + 1 / (1 + trials);
  }
}
