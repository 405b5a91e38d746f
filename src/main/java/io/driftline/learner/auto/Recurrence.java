package io.driftline.learner.auto;

import io.driftline.learner.SlotAllocator;

/**
 * Remembers the latest outliers. One that comes back after exactly a season, on the same side, is
 * part of that season, and would never be learnt if it went on being set aside.
 */
final class Recurrence {
  private static final int KEPT = 8;

  private final double[] periods;
  private final int ages;
  private final int sides;

  Recurrence(Design design, SlotAllocator slots) {
    periods = design.periods;
    ages = slots.take("ages of outliers", KEPT);
    sides = slots.take("their sides", KEPT);
  }

  void advance(double[] state, double localSteps) {
    for (int i = 0; i < KEPT; i++) {
      state[ages + i] += localSteps;
    }
  }

  /** Notes an outlier on side 1 or -1, and returns whether it recurs. */
  boolean note(double[] state, double side) {
    boolean recurs = false;
    for (int i = 0; i < KEPT; i++) {
      for (double period : periods) {
        recurs |= state[sides + i] == side && Math.abs(state[ages + i] - period) < 0.8;
      }
    }
    System.arraycopy(state, ages, state, ages + 1, KEPT - 1);
    System.arraycopy(state, sides, state, sides + 1, KEPT - 1);
    state[ages] = 0;
    state[sides] = side;
    return recurs;
  }
}
