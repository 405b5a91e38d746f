package io.driftline.learner.bypass;

/** One event reduced to scalars, in units of the error scale. A reusable buffer. */
final class Innovation {
  /** The response less its prediction. */
  double error;

  /** The variance of the signal before any drift. */
  double carried;

  /** The steps since the last update. */
  double elapsed;

  /** What a unit of drift adds to the signal's variance: the elapsed steps times z'z. */
  double exposure;

  /** The variance that each coefficient gains in a step, 1/α. */
  double drift;

  /** The variance of the observation, 1/β. */
  double noise;

  /** The part of the error that is put down to the noise's mean, μ. */
  double offset;

  /** How far the event is believed, up to 1. */
  double trust;

  double signalVariance() {
    return carried + drift * exposure;
  }

  double variance() {
    return signalVariance() + noise;
  }
}
