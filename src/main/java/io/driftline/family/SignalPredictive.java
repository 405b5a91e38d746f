package io.driftline.family;

/** A response's distribution, averaged over a normal prior on its scalar signal. */
abstract class SignalPredictive extends Predictive {
  /** Shared with the update, which then finds its integral done. */
  final ScalarPosterior posterior;

  double signalMean;
  double signalVariance;
  double trials = 1;

  SignalPredictive(Support support, Curve curve) {
    super(support);
    posterior = new ScalarPosterior(curve);
  }

  SignalPredictive given(double mean, double variance, double trials) {
    signalMean = mean;
    signalVariance = variance;
    this.trials = trials;
    return this;
  }

  @Override
  double logDensity(double y) {
    posterior.given(signalMean, signalVariance, y, trials, 1).integrate();
    return posterior.logEvidence;
  }
}
