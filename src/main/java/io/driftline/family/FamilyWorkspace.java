package io.driftline.family;

import io.driftline.Internal;
import io.driftline.filter.Signal;

/**
 * A family at work on one thread. The family's numbers for the key, if it has any, are in {@code
 * state} from index {@code at}.
 */
@Internal
public interface FamilyWorkspace {
  /** Fills the mean, interval, score and log density of {@code out} from the signal's prior. */
  void predict(Signal signal, Observation observation, double[] state, int at, Prediction out);

  /** Fills the signal's posterior and scale, and updates the family's numbers unless it fails. */
  Outcome update(Signal signal, Observation observation, double[] state, int at);

  /** Writes E[y | λ] for one trial, given a known signal. */
  void expectation(double[] signal, double[] mean);

  /** A guess at the noise variance that forecasts do not rely on yet, or 0 if there is none. */
  default double guessedVariance(double[] state, int at) {
    return 0;
  }
}
