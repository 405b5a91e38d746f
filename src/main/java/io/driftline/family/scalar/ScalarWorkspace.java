package io.driftline.family.scalar;

import io.driftline.family.FamilyWorkspace;
import io.driftline.family.Observation;
import io.driftline.family.Outcome;
import io.driftline.family.Prediction;
import io.driftline.family.Signals;
import io.driftline.family.Update;
import io.driftline.filter.Signal;
import io.driftline.math.SpecialFunctions;

/** The taylor, laplace and moments updates, for any likelihood of one signal. */
final class ScalarWorkspace implements FamilyWorkspace {
  private final SignalPredictive predictive;
  private final ScalarPosterior posterior;
  private final Update update;

  ScalarWorkspace(SignalPredictive predictive, Update update) {
    this.predictive = predictive;
    this.posterior = predictive.posterior;
    this.update = update;
  }

  @Override
  public void predict(Signal signal, Observation seen, double[] state, int at, Prediction out) {
    predictive.given(signal.mean[0], Signals.variance(signal, 0), seen.trials);
    out.logDensity = predictive.fill(out, 0, seen.y[0]);
  }

  @Override
  public Outcome update(Signal signal, Observation seen, double[] state, int at) {
    double variance = Signals.variance(signal, 0);
    posterior.given(signal.mean[0], variance, seen.y[0], seen.trials, seen.weight);
    boolean fellBack = update == Update.TAYLOR && !posterior.step();
    if (update == Update.MOMENTS) {
      posterior.integrate();
    } else if (update == Update.LAPLACE || fellBack) {
      posterior.findMode();
    }
    Outcome outcome = Signals.set(signal, posterior.mean, posterior.variance);
    return fellBack ? Signals.asFallback(outcome) : outcome;
  }

  @Override
  public void expectation(double[] signal, double[] mean) {
    mean[0] = SpecialFunctions.bounded(posterior.curve.mean(signal[0]));
  }
}
