package io.driftline.learner.auto;

/** What kind of numbers a key has shown, and the unit in which it is modelled. */
final class Support {
  // One stray value changes the kind of a series for this many events, not for ever.
  private static final int PATIENCE = 200;
  private static final double SMALLEST_UNIT = 1e-30;
  static final double UNIT_SHARE = 0.02;

  private final int events;
  private final int unit;
  private final int last;
  private final int fractional;
  private final int negative;

  Support(Slots slots) {
    events = slots.take("support", 5);
    unit = events + 1;
    last = events + 2;
    fractional = events + 3;
    negative = events + 4;
  }

  static boolean isCount(double y) {
    return y >= 0 && y == Math.rint(y);
  }

  double events(double[] state) {
    return state[events];
  }

  double last(double[] state) {
    return state[last];
  }

  /** Fixed by the first value other than zero. Until then every scaled value is 0 in any unit. */
  double unit(double[] state) {
    return state[unit] == 0 ? 1 : state[unit];
  }

  boolean counts(double[] state) {
    return state[fractional] == 0 && state[events] > 0;
  }

  boolean nonNegative(double[] state) {
    return counts(state) || (state[negative] == 0 && state[events] >= 10);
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
    state[events]++;
    state[last] = y;
    state[fractional] = isCount(y) ? Math.max(0, state[fractional] - 1) : PATIENCE;
    state[negative] = y >= 0 ? Math.max(0, state[negative] - 1) : PATIENCE;
  }
}
