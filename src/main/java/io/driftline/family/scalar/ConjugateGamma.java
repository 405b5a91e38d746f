package io.driftline.family.scalar;

import io.driftline.family.FamilyWorkspace;
import io.driftline.family.Observation;
import io.driftline.family.Outcome;
import io.driftline.family.Prediction;
import io.driftline.family.Signals;
import io.driftline.filter.Signal;
import io.driftline.math.SpecialFunctions;

/** The gamma of known shape with 1 / mean ~ Gamma(α, β), whose predictive is beta prime. */
final class ConjugateGamma extends Conjugate {
  private final BetaPrime predictive = new BetaPrime();
  private final double shape;
  private double alpha;
  private double logBeta;

  ConjugateGamma(double shape, FamilyWorkspace moments) {
    super(moments);
    this.shape = shape;
  }

  @Override
  public boolean match(Signal signal) {
    double variance = signal.covariance[0];
    alpha = shapeFor(variance);
    logBeta = Math.log(alpha) + signal.mean[0] - variance / 2;
    return variance > SETTLED && variance <= VAGUE;
  }

  @Override
  public void predictMatched(Observation seen, Prediction out) {
    predictive.given(shape, alpha, logBeta - Math.log(shape));
    out.logDensity = predictive.fill(out, 0, seen.y[0]);
  }

  @Override
  public Outcome updateMatched(Signal signal, Observation seen) {
    double gained = seen.weight * shape;
    double logRate = SpecialFunctions.logSum(logBeta, Math.log(gained * seen.y[0]));
    double updated = alpha + gained;
    return Signals.set(
        signal, logRate - SpecialFunctions.digamma(updated), SpecialFunctions.trigamma(updated));
  }
}
