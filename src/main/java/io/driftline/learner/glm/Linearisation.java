package io.driftline.learner.glm;

import io.driftline.family.Outcome;
import io.driftline.filter.Posterior;
import io.driftline.filter.Signal;

/**
 * Learns an observation through the quadratic that approximates its log likelihood at an earlier
 * state. Doing so for each of several observations gives C = (R⁻¹ + XWX')⁻¹ without an inverse.
 */
final class Linearisation {
  private final Posterior posterior;
  private final WindUp windUp;

  Linearisation(Posterior posterior, WindUp windUp) {
    this.windUp = windUp;
    this.posterior = posterior;
  }

  static boolean suits(ResponseLayout layout) {
    return layout.signals == 1 && layout.memorySize == 0;
  }

  Outcome learn(ResponseFilter filter, double[] earlier, double[] state, int arm) {
    Outcome outcome = filter.updateSignal(earlier);
    Signal signal = filter.signal;
    if (outcome == Outcome.FAILED || signal.covariance[0] < Double.MIN_NORMAL) {
      return outcome;
    }
    double centre = signal.mean[0];
    double information = 1 / signal.updatedCovariance[0] - 1 / signal.covariance[0];
    double gradient = (signal.updatedMean[0] - centre) / signal.updatedCovariance[0];
    posterior.prepare(state, filter.columns, signal);
    double before = signal.covariance[0];
    double after = before / (1 + before * information);
    double move = after * (gradient - information * (signal.mean[0] - centre));
    signal.updatedMean[0] = signal.mean[0] + move;
    signal.updatedCovariance[0] = after;
    windUp.holdAtEdge(filter, state, arm);
    return posterior.carryBack(state, signal) ? outcome : Outcome.FAILED;
  }
}
