package io.driftline.learner.glm;

import java.util.Arrays;

/**
 * How far a numeric field usually strays, kept in a key's state.
 *
 * @param field its index among an event's values
 * @param centred whether it is measured from its mean, or else from zero
 * @param at where its numbers start in the state
 */
record ContextScale(int field, boolean centred, int at) {
  static final int SIZE = 9;

  private static final int COUNT = 0;
  private static final int MEAN = 1;
  private static final int SQUARES = 2;
  private static final int MOVES = 3;
  private static final int LAST = 4;
  private static final int LOWEST = 5;
  private static final int HIGHEST = 6;
  private static final int IN_PRIOR = 7;
  private static final int TINY_MOVES = 8;

  private static final double MEMORY = 1 - 1e-4;
  // A value counts as at most so many deviations away, so that one stray cannot set the scale.
  private static final double REACH = 10;
  private static final double EARLY_REACH = 1000;
  private static final int EARLY_MOVES = 10;
  // Early values are hardly limited. If the next moves are all tiny beside them, one was a stray.
  private static final double TINY = 0.01;
  private static final int TINY_RUN = 5;
  private static final double LARGEST = 1e100;
  // The level is stored as at zero, so a finer spread would be lost in its variance's rounding.
  private static final double FINEST = 1e-5;

  double centre(double[] state) {
    return state[at + MEAN];
  }

  /**
   * The square of the scale, or 0 while the field has not moved. Dividing by the moves and not by
   * the events keeps a rare flag from looking like a small number.
   */
  double square(double[] state) {
    double moves = state[at + MOVES];
    if (moves == 0) {
      return 0;
    }
    double range = state[at + HIGHEST] - state[at + LOWEST];
    double finest = FINEST * centre(state);
    double square = Math.min(state[at + SQUARES] / moves, range * range / (centred ? 4 : 1));
    return Math.max(square, Math.max(finest * finest, 1 / (LARGEST * LARGEST)));
  }

  /** The square for which the slopes' priors were last set, or 0 if they are still to be. */
  double inPrior(double[] state) {
    return state[at + IN_PRIOR];
  }

  void notePrior(double[] state) {
    state[at + IN_PRIOR] = square(state);
  }

  void observe(double[] state, double value) {
    if (!(Math.abs(value) < LARGEST)) {
      return;
    }
    forgetEarlyStray(state, Math.abs(value - state[at + LAST]));
    if (centred && state[at + COUNT] == 0) {
      state[at + MEAN] = value;
      state[at + LAST] = value;
      state[at + LOWEST] = value;
      state[at + HIGHEST] = value;
    }
    double mean = centre(state);
    double reach =
        Math.sqrt(square(state)) * (state[at + MOVES] < EARLY_MOVES ? EARLY_REACH : REACH);
    double x = reach > 0 ? Math.clamp(value, mean - reach, mean + reach) : value;
    boolean moved = value != state[at + LAST];
    // A field at rest forgets nothing, or its scale would fade to none.
    double memory = moved ? MEMORY : 1;
    state[at + COUNT] = memory * state[at + COUNT] + 1;
    if (centred) {
      state[at + MEAN] += (x - mean) / state[at + COUNT];
      state[at + LAST] = value;
    }
    state[at + SQUARES] = memory * state[at + SQUARES] + (x - mean) * (x - centre(state));
    state[at + MOVES] = memory * state[at + MOVES] + (moved ? 1 : 0);
    state[at + LOWEST] = Math.min(state[at + LOWEST], x);
    state[at + HIGHEST] = Math.max(state[at + HIGHEST], x);
  }

  private void forgetEarlyStray(double[] state, double move) {
    if (move > 0 && state[at + MOVES] < EARLY_MOVES + TINY_RUN + 1) {
      boolean tiny = move < TINY * Math.sqrt(square(state));
      state[at + TINY_MOVES] = tiny ? state[at + TINY_MOVES] + 1 : 0;
      if (state[at + TINY_MOVES] == TINY_RUN) {
        Arrays.fill(state, at, at + SIZE, 0);
      }
    }
  }
}
