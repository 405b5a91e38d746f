package io.driftline.family.scalar;

import io.driftline.family.Predictive;
import io.driftline.family.Support;

/** A response's distribution, averaged over a normal prior on its scalar signal. */
public abstract class SignalPredictive extends Predictive {
  /** Shared with the update, which then finds its integral done. */
  public final ScalarPosterior posterior;

  double signalMean;
  double signalVariance;
  double trials = 1;

  SignalPredictive(Support support, LogLikelihood curve) {
    super(support);
    posterior = new ScalarPosterior(curve);
  }

  public SignalPredictive given(double mean, double variance, double trials) {
    signalMean = mean;
    signalVariance = variance;
    this.trials = trials;
    return this;
  }

  @Override
  public double logDensity(double y) {
    posterior.given(signalMean, signalVariance, y, trials, 1).integrate();
    return posterior.logEvidence;
  }
}
