package io.driftline.family;

/** How the signal is updated with an observation. */
public enum Update {
  /** One Newton step from the prior mean. */
  TAYLOR,
  /** Damped Newton steps to the posterior mode. */
  LAPLACE,
  /** Match a conjugate prior, update it, and match back. */
  CONJUGATE,
  /** The posterior's mean and variance, by quadrature. */
  MOMENTS
}
