package io.driftline.learner.auto;

import io.driftline.learner.SlotAllocator;

/**
 * The most that one squared standardised error counts when a variance is learnt. It gives way to
 * repeated surprises, which are a change of variance and must be learnt.
 */
final class Clip {
  private static final double USUAL = 12;
  private static final double MEMORY = 0.8;
  private static final double FREE_STRIKES = 1.5;
  private static final double GROWTH_PER_STRIKE = 4;

  private final int strikes;

  Clip(SlotAllocator slots) {
    strikes = slots.take("recent surprises", 1);
  }

  /** An outlier says less about the noise than an event that is merely large. */
  double limit(double[] state, double trust) {
    double extra = Math.max(0, state[strikes] - FREE_STRIKES);
    return USUAL * Math.pow(GROWTH_PER_STRIKE, extra) * (1 + trust) / 2;
  }

  void learn(double[] state, double squaredError) {
    state[strikes] = MEMORY * state[strikes] + (squaredError > USUAL ? 1 : 0);
  }
}
