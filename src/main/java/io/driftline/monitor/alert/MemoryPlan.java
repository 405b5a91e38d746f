package io.driftline.monitor.alert;

/**
 * Hands out places in the floats that a key stores for its alerts. The order of the calls is a
 * stored format: see {@link Judge}.
 */
final class MemoryPlan {
  /** Sizes are held to this, so that sums of a few still fit a float. */
  static final double LARGEST = 1e36;

  // What fades for ever would otherwise end among the subnormal floats, which are slow.
  private static final double SMALLEST = 1e-37;

  private int size;

  /** Returns the first of the next {@code count} places. */
  int take(int count) {
    size += count;
    return size - count;
  }

  int size() {
    return size;
  }

  static double bounded(double value) {
    return within(value, LARGEST);
  }

  static double within(double value, double limit) {
    return value > limit ? limit : value < -limit ? -limit : value;
  }

  /** A finite float. */
  static float narrow(double value) {
    return Math.abs(value) > SMALLEST ? (float) bounded(value) : 0;
  }

  /** Stores a level in two floats, since one would lose small changes of a large one. */
  static void putLevel(float[] memory, int at, double level) {
    memory[at] = narrow(level);
    memory[at + 1] = narrow(level - memory[at]);
  }

  static double level(float[] memory, int at) {
    return (double) memory[at] + memory[at + 1];
  }

  /** Whether a value is the stored level, as far as two floats can tell. */
  static boolean isLevel(float[] memory, int at, double value) {
    return memory[at] == narrow(value) && memory[at + 1] == narrow(value - memory[at]);
  }
}
