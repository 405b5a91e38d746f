package io.driftline.learner.auto.tuning;

import java.util.List;

/**
 * A candidate: one guess at how a series moves.
 *
 * @param scales the names of the scales on which it runs
 * @param traits a value for each {@link Trait}
 */
public record Dynamics(List<String> scales, List<Double> traits) {
  public double get(Trait trait) {
    return traits.get(trait.ordinal());
  }
}
