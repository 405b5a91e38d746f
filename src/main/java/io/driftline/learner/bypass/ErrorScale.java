package io.driftline.learner.bypass;

import io.driftline.learner.SlotAllocator;

/**
 * The unit in which the noise is stated: learnt so that recent one-step errors have the variance
 * that was predicted for them. It is what makes the results the same in metres and centimetres.
 */
final class ErrorScale {
  private static final double MEMORY = 50;
  private static final double SETTLING = 5;
  // One wild error counts as five standard deviations; a second one like it counts in full.
  private static final double MOST_SURPRISE = 25;

  private final int square;
  private final int count;
  private final int peak;

  ErrorScale(SlotAllocator slots) {
    square = slots.take("squared unit", 1);
    count = slots.take("errors remembered", 1);
    peak = slots.take("largest recent error", 1);
  }

  boolean known(double[] state) {
    return state[count] > 0;
  }

  /** The unit. Until an error has been seen it is a guess from {@code level}, the data's size. */
  double unit(double[] state, double level) {
    return known(state) ? Math.sqrt(state[square]) : Math.max(1, Math.abs(level));
  }

  double dof(double[] state) {
    return Math.max(1, state[count]);
  }

  /** Learns from an error that has been divided by its predicted standard deviation in units. */
  void update(double[] state, double error, double level, double trust) {
    double seen = error * error;
    double counted =
        state[count] < SETTLING
            ? seen
            : Math.min(seen, Math.max(MOST_SURPRISE * state[square], state[peak]));
    state[peak] = Math.max(seen, state[peak] * (1 - 1 / MEMORY));
    state[count] = Math.min(MEMORY, state[count] + trust);
    state[square] += trust * (counted - state[square]) / state[count];
    state[square] = Math.max(state[square], 1e-24 * level * level + 1e-60);
  }
}
