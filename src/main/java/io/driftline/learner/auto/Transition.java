package io.driftline.learner.auto;

import io.driftline.learner.auto.tuning.Dynamics;
import io.driftline.learner.auto.tuning.Trait;

/**
 * How the level, the damped slope and the AR(1) term change over any time, in closed form. The
 * slope is an Ornstein-Uhlenbeck process, and the level its integral plus a random walk. A reusable
 * buffer.
 */
final class Transition {
  double carry;
  double fade;
  double survival;
  double levelNoise;
  double crossNoise;
  double slopeNoise;
  double arNoise;

  private final double levelDrift;
  private final double slopeDrift;
  private final double decay;
  private final double arVariance;
  private final double arDecay;
  private double steps = Double.NaN;

  Transition(Dynamics dynamics) {
    levelDrift = dynamics.get(Trait.LEVEL_DRIFT);
    slopeDrift = dynamics.get(Trait.SLOPE_DRIFT);
    decay = dynamics.get(Trait.SLOPE_DECAY);
    arVariance = dynamics.get(Trait.AR_VARIANCE);
    arDecay = -Math.log(dynamics.get(Trait.AR_PERSISTENCE));
  }

  void span(double newSteps) {
    if (newSteps == steps) {
      return;
    }
    steps = newSteps;
    double rate = decay * steps;
    fade = Math.exp(-rate);
    // The closed forms cancel for a short time, where their series need few terms.
    boolean brief = rate < 1e-3;
    carry = brief ? steps * (1 - rate / 2 + rate * rate / 6) : (1 - fade) / decay;
    double squared = carry * (1 + fade) / 2;
    double integral =
        brief
            ? steps * steps * steps * (1.0 / 3 - rate / 4)
            : (steps - 2 * carry + squared) / (decay * decay);
    levelNoise = levelDrift * steps + slopeDrift * integral;
    crossNoise = slopeDrift * carry * carry / 2;
    slopeNoise = slopeDrift * squared;
    survival = Math.exp(-arDecay * steps);
    arNoise = arVariance * (1 - survival * survival);
  }
}
