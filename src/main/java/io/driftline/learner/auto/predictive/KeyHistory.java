package io.driftline.learner.auto.predictive;

import io.driftline.learner.SlotAllocator;

/** What kind of numbers a key has shown. The fields describe the key last {@link #recall}ed. */
public final class KeyHistory {
  // One stray value changes the kind of a series for this many events, not for ever.
  private static final int PATIENCE = 200;
  // The weight of the newest value in what is usual.
  private static final double RATE = 0.1;
  private static final double SMALLEST_UNIT = 1e-30;
  // The unit as a share of the first value. Below it, the curved scales are nearly straight.
  private static final double UNIT_SHARE = 0.02;
  // A series is sparse if this share of its values other than zero follow a zero.
  private static final double ISOLATED = 0.4;
  // With fewer events, having seen no negative value says little.
  private static final int SURELY_POSITIVE = 10;
  // After this many zeros, two values in a row are no chance.
  private static final int DORMANT = 30;
  // The values of each sign, beyond this share of the usual size, that make a series signed.
  private static final double SIGNED = 2.5;
  private static final double MATERIAL = 0.05;
  // Negative values that are far apart are strays, and do not add up.
  private static final double SIGN_MEMORY = 0.995;
  // First values this many times as large as the next were a mistake.
  private static final double FALSE_START = 100;

  /** The events learnt so far. */
  public double events;

  /** The data's units in one modelled unit. */
  public double unit;

  /** The size in units at which a signed series' scales were made straight; otherwise 0. */
  public double pivot;

  public double last;
  public double largest;

  /** The usual size of the values other than zero, and the usual distance between neighbours. */
  public double size;

  public double change;

  /** The time since the last event, in usual gaps. */
  public double horizon;

  /** Whether the series has been whole numbers from zero up. */
  public boolean counts;

  /** Whether no forecast should go below zero. */
  public boolean nonNegative;

  /** Whether values other than zero tend to stand alone among zeros. */
  public boolean sparse;

  private final int eventsAt;
  private final int unitAt;
  private final int pivotAt;
  private final int lastAt;
  private final int largestAt;
  private final int sizeAt;
  private final int changeAt;
  private final int elapsed;
  private final int gap;
  private final int fractional;
  private final int negative;
  private final int signs;
  private final int nonZero;
  private final int isolation;

  public KeyHistory(SlotAllocator slots) {
    eventsAt = slots.take("events", 1);
    unitAt = slots.take("unit", 1);
    pivotAt = slots.take("pivot", 1);
    lastAt = slots.take("last value", 1);
    largestAt = slots.take("largest size", 1);
    sizeAt = slots.take("usual size", 1);
    changeAt = slots.take("usual change", 1);
    elapsed = slots.take("steps since the last event", 1);
    gap = slots.take("usual gap", 1);
    fractional = slots.take("patience after a fraction", 1);
    negative = slots.take("patience after a negative value", 1);
    signs = slots.take("values below and above zero", 2);
    nonZero = slots.take("values other than zero", 1);
    isolation = slots.take("their share after a zero", 1);
  }

  public static boolean isCount(double y) {
    return y >= 0 && y == Math.rint(y);
  }

  public double events(double[] state) {
    return state[eventsAt];
  }

  /** The steps since the last event. */
  public double elapsed(double[] state) {
    return state[elapsed];
  }

  public void advance(double[] state, double steps) {
    state[elapsed] += steps;
  }

  public void recall(double[] state) {
    events = state[eventsAt];
    // Until a value other than zero fixes the unit, every scaled value is 0 in any unit.
    unit = state[unitAt] == 0 ? 1 : state[unitAt];
    pivot = state[pivotAt];
    last = state[lastAt];
    largest = state[largestAt];
    size = state[sizeAt];
    change = state[changeAt];
    horizon = state[elapsed] / Math.max(1, state[gap]);
    counts = state[fractional] == 0 && state[signs] < SIGNED;
    nonNegative =
        counts || (state[negative] == 0 && state[signs] < SIGNED && events >= SURELY_POSITIVE);
    sparse = state[negative] == 0 && (state[isolation] > ISOLATED || state[nonZero] == 0);
    nonNegative |= sparse;
  }

  /**
   * Whether the series really begins here: with a second value in a row after nothing but a long
   * run of zeros, or after a first value or two that dwarf it.
   */
  public boolean isLaunch(double[] state, double y) {
    boolean woken = state[lastAt] != 0 && state[nonZero] == 1 && state[eventsAt] > DORMANT;
    return y != 0 && (woken || (state[nonZero] <= 2 && FALSE_START * Math.abs(y) < state[sizeAt]));
  }

  /** After {@link #recall}: related keys can vouch that a young one will not be negative either. */
  public void vouchForSign(double[] state, boolean relativesAreNonNegative) {
    nonNegative |= relativesAreNonNegative && state[negative] == 0 && state[signs] < SIGNED;
  }

  /** Returns whether this value fixed the unit. */
  public boolean adoptUnit(double[] state, double y) {
    if (state[unitAt] != 0 || y == 0) {
      return false;
    }
    state[unitAt] = Math.max(UNIT_SHARE * Math.abs(y), isCount(y) ? 1 : SMALLEST_UNIT);
    return true;
  }

  /**
   * Goes on from another model's record: the events, unit, last value, patience after a fraction
   * and after a negative value, largest size, usual change, share after a zero, and usual size.
   */
  public void resume(double[] state, double[] record, boolean signed) {
    int[] places = {
      eventsAt, unitAt, lastAt, fractional, negative, largestAt, changeAt, isolation, sizeAt
    };
    for (int i = 0; i < places.length; i++) {
      state[places[i]] = record[i];
    }
    state[gap] = 1;
    if (signed) {
      state[signs] = SIGNED;
      state[signs + 1] = SIGNED;
      straighten(state);
    }
    state[nonZero] = state[sizeAt] > 0 ? Math.max(1, state[eventsAt] * (1 - state[isolation])) : 0;
  }

  /** Takes all that was learnt to have been this many times as large. */
  public void changeUnit(double[] state, double factor) {
    state[unitAt] = Math.max(SMALLEST_UNIT, factor * state[unitAt]);
    state[largestAt] *= factor;
    state[sizeAt] *= factor;
    state[changeAt] *= factor;
  }

  /** Lets forecasts reach this value. */
  public void allowFor(double[] state, double y) {
    state[largestAt] = Math.max(state[largestAt], Math.abs(y));
  }

  /** Makes the scales straight if the series has just proved to be signed, and says so. */
  public boolean straighten(double[] state) {
    boolean signed = state[pivotAt] == 0 && Math.min(state[signs], state[signs + 1]) >= SIGNED;
    if (signed) {
      state[pivotAt] = state[sizeAt] / state[unitAt];
    }
    return signed;
  }

  /** Learns from a value; one that is not {@code believed} leaves the sizes alone. */
  public void learn(double[] state, double y, boolean believed) {
    if (state[eventsAt] > 0) {
      double step = Math.abs(y - state[lastAt]);
      double bounded = state[changeAt] > 0 ? Math.min(step, 3 * state[changeAt]) : step;
      state[changeAt] += RATE * (bounded - state[changeAt]);
      double rate = Math.max(RATE, 1 / state[eventsAt]);
      state[gap] += rate * (Math.min(state[elapsed], 3 * Math.max(1, state[gap])) - state[gap]);
    }
    if (y != 0) {
      double rate = Math.max(RATE, 1 / ++state[nonZero]);
      boolean alone = state[eventsAt] > 0 && state[lastAt] == 0;
      state[isolation] += rate * ((alone ? 1 : 0) - state[isolation]);
      if (believed || state[sizeAt] == 0) {
        state[sizeAt] += rate * (Math.abs(y) - state[sizeAt]);
        state[largestAt] = Math.max(state[largestAt], Math.abs(y));
      }
      state[signs + (y > 0 ? 1 : 0)] += believed && Math.abs(y) > MATERIAL * state[sizeAt] ? 1 : 0;
    }
    state[signs] *= state[pivotAt] == 0 ? SIGN_MEMORY : 1;
    state[eventsAt]++;
    state[lastAt] = y;
    state[elapsed] = 0;
    state[fractional] = isCount(y) ? Math.max(0, state[fractional] - 1) : PATIENCE;
    state[negative] = y >= 0 ? Math.max(0, state[negative] - 1) : PATIENCE;
  }
}
