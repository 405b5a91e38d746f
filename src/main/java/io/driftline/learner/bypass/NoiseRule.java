package io.driftline.learner.bypass;

import java.io.Serializable;

/** How the noise is adapted. Its settings are in standardised units; see docs/learners.md. */
public sealed interface NoiseRule extends Serializable {
  /**
   * BYPASS: ε-insensitive noise, and a Gamma(shape, rate) prior on the precision of the drift.
   *
   * @param aggressiveness the step by which ADA-BYPASS tunes rate and epsilon; 0 leaves them fixed
   * @param iterations the most rounds of the fixed point for one event
   */
  record Bypass(double shape, double rate, double epsilon, double aggressiveness, int iterations)
      implements NoiseRule {
    public static final Bypass DEFAULT = new Bypass(1000, 1, 1.25, 0.5, 50);
  }

  /**
   * The sequential Kalman filter: Jazwinski's maximum-likelihood drift.
   *
   * @param smoothing the share that the estimate from the newest event gets; in (0, 1]
   */
  record Jazwinski(double smoothing) implements NoiseRule {
    public static final Jazwinski DEFAULT = new Jazwinski(0.1);
  }
}
