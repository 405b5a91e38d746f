package io.driftline.learner.auto;

import static io.driftline.math.SpecialFunctions.clamp;

import io.driftline.learner.SlotAllocator;

/**
 * The values that each regressor has taken. A regressor is measured from about its usual value, in
 * widths of that range, so it needs no scaling. It is followed only a little beyond the range: a
 * price that has barely varied says nothing about a large cut.
 */
final class RegressorRanges {
  private static final double SMALLEST_MOVE = 1e-30;

  // The weight of the newest value in a regressor's usual one.
  private static final double RATE = 0.05;
  // The origin follows the usual value once that is this many widths away.
  private static final double OFF_CENTRE = 0.1;

  final int count;

  private final int origins;
  private final int lows;
  private final int highs;
  private final int usuals;

  RegressorRanges(int count, SlotAllocator slots) {
    this.count = count;
    origins = slots.take("origins of the regressors", count);
    lows = slots.take("their ranges below", count);
    highs = slots.take("their ranges above", count);
    usuals = slots.take("their usual distances", count);
  }

  void begin(double[] state, double[] values) {
    System.arraycopy(values, 1, state, origins, count);
  }

  double origin(double[] state, int regressor) {
    return state[origins + regressor];
  }

  /** Zero until the regressor has moved. */
  double width(double[] state, int regressor) {
    return state[highs + regressor] - state[lows + regressor];
  }

  boolean holds(double[] state, int regressor, double value) {
    double distance = value - origin(state, regressor);
    // Moving the origin rounds the ends.
    double slack = SMALLEST_MOVE + 1e-9 * width(state, regressor);
    return !(distance < state[lows + regressor] - slack
        || distance > state[highs + regressor] + slack);
  }

  /**
   * Extends a range towards a value by at most {@code margin} widths. Returns the factor by which
   * it grew, or 1 for a regressor's first move.
   */
  double extend(double[] state, int regressor, double value, double margin) {
    double width = width(state, regressor);
    double distance = value - origin(state, regressor);
    if (width > 0) {
      distance =
          clamp(
              distance,
              state[lows + regressor] - margin * width,
              state[highs + regressor] + margin * width);
    }
    state[lows + regressor] = Math.min(state[lows + regressor], distance);
    state[highs + regressor] = Math.max(state[highs + regressor], distance);
    return width > 0 ? width(state, regressor) / width : 1;
  }

  /**
   * Learns a regressor's usual value from its entry in a design's row. If that has left the origin,
   * the origin follows, and the move is returned in widths.
   */
  double follow(double[] state, int regressor, double entry) {
    double width = width(state, regressor);
    state[usuals + regressor] += RATE * (entry * width - state[usuals + regressor]);
    double move = state[usuals + regressor];
    if (!(Math.abs(move) > OFF_CENTRE * width)) {
      return 0;
    }
    state[origins + regressor] += move;
    state[lows + regressor] -= move;
    state[highs + regressor] -= move;
    state[usuals + regressor] = 0;
    return move / width;
  }

  /** Fills the regressors' part of a design's row. */
  void load(double[] state, double[] values, double[] row) {
    for (int i = 0; i < count; i++) {
      double distance = clamp(values[1 + i] - origin(state, i), state[lows + i], state[highs + i]);
      row[Design.MOVING + i] =
          width(state, i) > 0 && !Double.isNaN(distance) ? distance / width(state, i) : 0;
    }
  }
}
