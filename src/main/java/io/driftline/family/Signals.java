package io.driftline.family;

import io.driftline.Internal;
import io.driftline.filter.Signal;

/** Reads priors and writes posteriors, so that no family passes on a number that is not finite. */
@Internal
public final class Signals {
  private Signals() {}

  /** An entry's prior variance; rounding may have left it just under zero. */
  public static double variance(Signal signal, int entry) {
    return Math.max(signal.covariance[entry * (signal.size + 1)], 0);
  }

  /** Sets the posterior of a scalar signal. */
  public static Outcome set(Signal signal, double mean, double variance) {
    signal.updatedMean[0] = mean;
    signal.updatedCovariance[0] = variance;
    signal.scale = 1;
    boolean usable = Double.isFinite(mean) && variance >= 0 && Double.isFinite(variance);
    return usable ? Outcome.LEARNT : Outcome.FAILED;
  }

  /** Sets the posterior of a signal with two entries. */
  public static Outcome setPair(
      Signal signal,
      double first,
      double second,
      double firstVariance,
      double covariance,
      double secondVariance) {
    signal.updatedMean[0] = first;
    signal.updatedMean[1] = second;
    signal.updatedCovariance[0] = firstVariance;
    signal.updatedCovariance[1] = covariance;
    signal.updatedCovariance[2] = covariance;
    signal.updatedCovariance[3] = secondVariance;
    return check(signal);
  }

  /** Judges a posterior that has been written in place. */
  public static Outcome check(Signal signal) {
    signal.scale = 1;
    double sum = 0;
    for (double mean : signal.updatedMean) {
      sum += mean;
    }
    for (double covariance : signal.updatedCovariance) {
      sum += covariance;
    }
    return Double.isFinite(sum) ? Outcome.LEARNT : Outcome.FAILED;
  }

  /** The outcome of an update that stood in for the one asked for. */
  public static Outcome asFallback(Outcome outcome) {
    return outcome == Outcome.LEARNT ? Outcome.FALLBACK : outcome;
  }
}
