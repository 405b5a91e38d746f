package io.driftline.learner.auto;

import io.driftline.learner.SlotAllocator;

/**
 * Whether a key's surprises last, as those of a price or a setting do. If so, the level follows the
 * next one at once, and forecasts allow for more of them.
 */
final class Jumps {
  /** A surprise lies this many widths from its forecast. */
  static final double SURPRISE = 4;

  // It has lasted if the next value is within this share of it.
  private static final double STAYED = 0.25;
  // With these two, three lasting surprises in a row are convincing.
  private static final double RATE = 0.25;
  private static final double CONVINCING = 0.55;
  // More than the two edges of a weekend that has not been learnt yet.
  private static final double COMMON = 2.7;
  // The share of the jumps' record that each event keeps.
  private static final double MEMORY = 0.9975;
  // Jumps count fully in a forecast that has this chance of meeting one.
  private static final double LIKELY = 0.1;

  private final int lasting;
  private final int open;
  private final int squares;
  private final int count;
  private final int steps;

  Jumps(SlotAllocator slots) {
    lasting = slots.take("jumps: share that last, open one, squares, number, steps", 5);
    open = lasting + 1;
    squares = lasting + 2;
    count = lasting + 3;
    steps = lasting + 4;
  }

  boolean last(double[] state) {
    return state[lasting] > CONVINCING;
  }

  /** Whether so many have lasted that two a season apart are a coincidence. */
  boolean areCommon(double[] state) {
    return last(state) && state[count] > COMMON;
  }

  /** The variance that jumps add over this time, in squared units. */
  double variance(double[] state, double elapsed) {
    if (!last(state) || !(state[steps] > 0)) {
      return 0;
    }
    double odds = Math.min(1, elapsed * state[count] / state[steps] / LIKELY);
    return odds * odds * elapsed * state[squares] / state[steps];
  }

  /**
   * Learns from an event. All sizes are in units.
   *
   * @param change its distance from the event before
   * @param surprise its error if that is a surprise, or else 0
   */
  void learn(double[] state, double change, double surprise, double elapsed) {
    double size = state[open];
    boolean lasted = Math.abs(change) < STAYED * Math.abs(size);
    state[squares] = MEMORY * state[squares] + (lasted ? size * size : 0);
    state[count] = MEMORY * state[count] + (lasted ? 1 : 0);
    state[steps] = MEMORY * state[steps] + elapsed;
    if (size != 0) {
      state[lasting] += RATE * ((lasted ? 1 : 0) - state[lasting]);
    }
    // A surprise that only goes on, or only ends the last one, is not a new one.
    boolean fresh = Math.abs(change) > Math.abs(surprise) / 2 && (size == 0 || lasted);
    state[open] = fresh ? surprise : 0;
  }

  /** What looked like jumps may have been a season that is now known. */
  void forget(double[] state) {
    state[lasting] = 0;
    state[squares] = 0;
    state[count] = 0;
    state[steps] = 0;
  }
}
