package io.driftline.learner.auto;

import io.driftline.learner.SlotAllocator;

/** What kind of numbers a key has shown, and the unit in which it is modelled. */
final class ObservedSupport {
  // One stray value changes the kind of a series for this many events, not for ever.
  private static final int PATIENCE = 200;
  private static final double RATE = 0.1;
  private static final double SMALLEST_UNIT = 1e-30;
  private static final double UNIT_SHARE = 0.02;

  private final int events;
  private final int unit;
  private final int last;
  private final int fractional;
  private final int negative;
  private final int largest;
  private final int change;
  private final int isolation;
  private final int usualSize;

  ObservedSupport(SlotAllocator slots) {
    events = slots.take("support", 9);
    unit = events + 1;
    last = events + 2;
    fractional = events + 3;
    negative = events + 4;
    largest = events + 5;
    change = events + 6;
    isolation = events + 7;
    usualSize = events + 8;
  }

  static boolean isCount(double y) {
    return y >= 0 && y == Math.rint(y);
  }

  double events(double[] state) {
    return state[events];
  }

  /** Fills in what is known of the series before the event. */
  void describe(double[] state, Moment now) {
    now.events = state[events];
    now.last = state[last];
    now.largest = state[largest];
    now.change = state[change];
    // Until a value other than zero fixes the unit, every scaled value is 0 in any unit.
    now.unit = state[unit] == 0 ? 1 : state[unit];
    now.counts = state[fractional] == 0;
    now.nonNegative = now.counts || (state[negative] == 0 && state[events] >= 10);
    now.sparse = now.nonNegative && state[isolation] > 0.4;
    now.grain = now.sparse ? state[usualSize] : now.counts ? 1 : 0;
  }

  /** Returns whether this value fixed the unit. */
  boolean adoptUnit(double[] state, double y) {
    if (state[unit] != 0 || y == 0) {
      return false;
    }
    state[unit] = Math.max(UNIT_SHARE * Math.abs(y), isCount(y) ? 1 : SMALLEST_UNIT);
    return true;
  }

  void learn(double[] state, double y) {
    if (state[events] > 0) {
      double step = Math.abs(y - state[last]);
      double bounded = state[change] > 0 ? Math.min(step, 3 * state[change]) : step;
      state[change] += RATE * (bounded - state[change]);
    }
    if (y != 0) {
      state[isolation] += RATE * ((state[last] == 0 ? 1 : 0) - state[isolation]);
      double size = Math.min(Math.abs(y), 5 * state[usualSize]);
      state[usualSize] += size > 0 ? RATE * (size - state[usualSize]) : Math.abs(y);
    }
    state[events]++;
    state[last] = y;
    state[largest] = Math.max(state[largest], Math.abs(y));
    state[fractional] = isCount(y) ? Math.max(0, state[fractional] - 1) : PATIENCE;
    state[negative] = y >= 0 ? Math.max(0, state[negative] - 1) : PATIENCE;
  }
}
