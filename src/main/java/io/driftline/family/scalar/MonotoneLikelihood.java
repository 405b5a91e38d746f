package io.driftline.family.scalar;

import io.driftline.family.Support;

/**
 * The curve of a response that grows with its signal. Then P(Y ≤ y | λ) = P(T > λ) for a threshold
 * T, whose density is elementary even where that probability is not.
 */
public abstract class MonotoneLikelihood extends LogLikelihood {
  abstract Support support();

  /** The log density of the threshold, −∂/∂λ P(Y ≤ y | λ). */
  abstract double logThreshold(double signal);

  /** P(Y > y | λ) if {@code upper}, else P(Y ≤ y | λ). */
  abstract double tail(double signal, boolean upper);

  /** The squared coefficient of variation of the response, roughly. */
  abstract double dispersion(double signal, double trials);

  /** Starts the expansion of λ − T, for a normal λ and that observation; false if there is none. */
  abstract boolean expand(
      CornishFisher difference, double mean, double variance, double y, double trials);

  /** Sets the shape of a gamma, or the size of a negative binomial. */
  void reshape(double shape) {}
}
