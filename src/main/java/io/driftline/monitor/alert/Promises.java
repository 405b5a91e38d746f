package io.driftline.monitor.alert;

/**
 * Whether the jumps that a key's model foresees tend to come. A model may take one outage for a
 * season, and expect it again. That it stays away is no news, unlike a routine that fails.
 */
final class Promises {
  // A forecast promises a jump if it lies this many mean errors from the last and the usual value.
  private static final double JUMP = 6;
  // A value is ordinary if it is this much nearer to the usual one than to its forecast.
  private static final double ORDINARY = 1.0 / 3;
  // A promise that is kept adds one to the credit, and a broken one takes this much away.
  private static final float PENALTY = 2;
  private static final float TRUSTED = 2;
  private static final float MOST_CREDIT = 5;

  private final int credit;

  Promises(MemoryPlan plan) {
    credit = plan.take(1);
  }

  /** Gives a key that was learnt before this memory began the benefit of the doubt. */
  void resume(float[] memory) {
    memory[credit] = TRUSTED;
  }

  /**
   * Notes a sample, and returns whether it is ordinary, and wrongly forecast by a model without
   * credit.
   *
   * @param jump from the last value to the forecast
   */
  boolean wasIdle(float[] memory, double error, double departure, double jump, Scales scales) {
    double promised = departure - error;
    if (Math.min(Math.abs(jump), Math.abs(promised)) <= JUMP * scales.error
        || jump * promised < 0) {
      return false;
    }
    boolean broken = -error / jump > 0.5;
    boolean idle =
        broken && Math.abs(departure) < ORDINARY * Math.abs(error) && memory[credit] < TRUSTED;
    memory[credit] =
        broken ? Math.max(0, memory[credit] - PENALTY) : Math.min(MOST_CREDIT, memory[credit] + 1);
    return idle;
  }
}
