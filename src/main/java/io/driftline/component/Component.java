package io.driftline.component;

import io.driftline.Internal;
import io.driftline.filter.Column;
import io.driftline.filter.Covariance;
import io.driftline.filter.Evolution;
import java.io.Serializable;
import java.util.List;

/** A run of coefficients: how they move (G and W) and how they enter a signal (X). Immutable. */
@Internal
public interface Component extends Serializable {
  /** A readable name for each coefficient. */
  List<String> names();

  /** What a coefficient means beyond its name. Stored state is tied to it, so no tuning. */
  String meaning(int coefficient);

  default int size() {
    return names().size();
  }

  /** The fields that it reads; {@link Place#inputs} says where they are. */
  default List<Input> inputs() {
    return List.of();
  }

  /** The default prior mean. */
  default double priorMean(int coefficient) {
    return 0;
  }

  /** The default prior variance on a log or logit scale. */
  default double priorVariance(int coefficient) {
    return 1;
  }

  /** The default noise, as a share of the noise of a level. */
  default double noiseShare(int coefficient) {
    return 0;
  }

  /** Whether a noise that is given as one number applies to this coefficient. */
  default boolean takesNoise(int coefficient) {
    return true;
  }

  /** Whether a coefficient is measured in the signal's units, so that its defaults follow them. */
  default boolean scales(int coefficient) {
    return true;
  }

  /** Whether G is the identity. */
  default boolean still() {
    return false;
  }

  /** Whether it depends on earlier events' values, so that no step may be jumped over. */
  default boolean stepwise() {
    return false;
  }

  /** The numbers that a new key keeps for it besides the coefficients. */
  default double[] initialMemory() {
    return new double[0];
  }

  /** This component on a grid, or in continuous time; refuses a clock that it cannot follow. */
  default Component onClock(boolean continuous) {
    return this;
  }

  /** Appends its entries to a column of X. */
  void design(Place place, double[] state, double[] values, Column column);

  /** Its time update with noise W for each step, for one thread. */
  default Motion newMotion(Place place, Covariance noise, Evolution evolution) {
    int at = place.at();
    return (state, values, steps, localSteps, scale) ->
        evolution.add(state, at, noise, steps * scale);
  }
}
