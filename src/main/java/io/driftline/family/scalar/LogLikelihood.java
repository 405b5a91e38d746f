package io.driftline.family.scalar;

/**
 * The log likelihood of one observation as a curve over a scalar signal λ. A workspace for one
 * thread: {@link #observe} fixes the observation, and the other methods then refer to it.
 */
abstract class LogLikelihood {
  double y = Double.NaN;
  double trials = 1;

  /** Set by {@link #differentiate}: the first derivative, and minus the second. */
  double gradient;

  double curvature;

  final void observe(double y, double trials) {
    if (y != this.y || trials != this.trials) {
      this.y = y;
      this.trials = trials;
      prepare();
    }
  }

  /** Works out what depends on the observation alone. */
  void prepare() {}

  /** The log density or mass of the observation. */
  abstract double log(double signal);

  abstract void differentiate(double signal);

  /** The expected curvature. */
  abstract double information(double signal);

  /** E[y | λ] for one trial. */
  abstract double mean(double signal);

  /** Whether the response has a distribution at this signal that doubles can express. */
  boolean usable(double signal) {
    return Double.isFinite(signal);
  }

  /** A usable signal from which to look for the mode, given f and weight · Q. */
  double start(double mean, double weightedVariance) {
    return mean;
  }
}
