package io.driftline.learner.bypass;

/** A {@link NoiseRule} at work on one thread. */
interface Adaptation {
  /** What the rule's numbers in a state mean. */
  String meaning();

  /** Sets the rule's own numbers in a new key's state, and returns the first drift. */
  double start(double[] state);

  /**
   * Replaces the event's drift, noise and offset, which are those of its prediction, by those for
   * its update. The coefficients in the state have not drifted yet.
   *
   * @param z the standardised regressors
   */
  void adapt(double[] state, double[] z, Innovation event);
}
