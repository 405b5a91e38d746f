package io.driftline.component;

import io.driftline.Internal;

/** The time update of one component's coefficients. */
@Internal
@FunctionalInterface
public interface Motion {
  /** Applies G and adds {@code scale} times W for the elapsed time. */
  void advance(double[] state, double[] values, double steps, double localSteps, double scale);
}
