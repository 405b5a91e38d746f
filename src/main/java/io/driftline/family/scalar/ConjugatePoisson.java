package io.driftline.family.scalar;

import io.driftline.family.FamilyWorkspace;
import io.driftline.family.Observation;
import io.driftline.family.Outcome;
import io.driftline.family.Prediction;
import io.driftline.family.Signals;
import io.driftline.filter.Signal;
import io.driftline.math.SpecialFunctions;

/** The Poisson with a Gamma(α, β) rate, whose predictive is negative binomial. */
final class ConjugatePoisson extends Conjugate {
  private final MonotonePredictive predictive =
      new MonotonePredictive(NegativeBinomial.LogMean::new);
  private double alpha;
  private double logMean;

  ConjugatePoisson(FamilyWorkspace moments) {
    super(moments);
  }

  @Override
  public boolean match(Signal signal) {
    double mean = signal.mean[0];
    double variance = signal.covariance[0];
    alpha = shapeFor(variance);
    logMean = mean + variance / 2;
    // Each zero multiplies a large variance by about six, so a run of them must be stopped.
    boolean exploding = variance > VAGUE || (variance > 4 && mean < -1);
    return variance > SETTLED && !exploding;
  }

  @Override
  public void predictMatched(Observation seen, Prediction out) {
    predictive.reshape(alpha);
    out.logDensity = predictive.given(logMean, 0, 1).fill(out, 0, seen.y[0]);
  }

  @Override
  public Outcome updateMatched(Signal signal, Observation seen) {
    double shape = alpha + seen.weight * seen.y[0];
    double logRate = SpecialFunctions.logSum(Math.log(alpha) - logMean, Math.log(seen.weight));
    return Signals.set(
        signal, SpecialFunctions.digamma(shape) - logRate, SpecialFunctions.trigamma(shape));
  }
}
