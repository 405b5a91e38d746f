package io.driftline.monitor.alert;

/**
 * What is usual for one series, whatever its model says: the size of its errors, whether it stands
 * still, and how often and how far it strays. A reusable buffer.
 */
final class Habits {
  /** The floats that it takes in a key's memory. */
  static final int SIZE = 5;

  private static final double ERROR_MEMORY = 1000;
  private static final double ERROR_CLIP = 6;
  private static final double COUNT_FADE = 1e-3;
  private static final double HABITUAL = 2;
  private static final double SIZE_FADE = 1e-4;

  private static final double GROWTH = 0.7;
  // Habitual spikes say little about how large a drop must be to matter, and the other way round.
  private static final double OTHER_SIDE = 0.2;
  private static final double WOBBLE = 0.05;
  // The first errors speak of the prior, not of the series.
  private static final int SETTLED = 10;
  private static final int MATURE = 50;
  private static final int STILL = 6;
  private static final int STILLNESSES = 32;
  // A prime. Times the stillnesses it stays under 2^24, so that a float holds both exactly.
  private static final int FINGERPRINTS = 524_287;

  private double events;
  private double usualError;
  private double incidents;
  private double largeError;
  private int stillness;
  // Stands for the last value, which a float could not tell from its neighbours.
  private int fingerprint;

  void load(float[] memory, int at) {
    events = memory[at];
    usualError = memory[at + 1];
    incidents = memory[at + 2];
    largeError = memory[at + 3];
    stillness = (int) memory[at + 4] % STILLNESSES;
    fingerprint = (int) memory[at + 4] / STILLNESSES;
  }

  void store(float[] memory, int at) {
    memory[at] = (float) events;
    memory[at + 1] = finite(usualError);
    memory[at + 2] = (float) incidents;
    memory[at + 3] = finite(largeError);
    memory[at + 4] = (float) (fingerprint * STILLNESSES + stillness);
  }

  /** The root mean square of the errors; 0 until there have been enough. */
  double usualError() {
    return events >= MATURE ? usualError : 0;
  }

  /**
   * Whether a series that has stood still moved by a trifle: by 5% or less, or for a moment by one
   * count or a fraction off zero. Falling to zero is never a trifle.
   */
  boolean isWobble(double y, double expected, boolean lasting) {
    double size = Math.abs(y - expected);
    boolean tick = size < 1.1 && y != 0 && (y == Math.rint(y) || Math.abs(expected) < size / 10);
    return stillness >= STILL && (size <= WOBBLE * Math.abs(expected) || (tick && !lasting));
  }

  /** Whether there is a level yet from which to shift. */
  boolean isSettled() {
    return events >= SETTLED;
  }

  /** Whether incidents are rare here. */
  boolean isCalm(double sensitivity) {
    return incidents < HABITUAL * sensitivity;
  }

  /** Whether this error would be a large one even among the series' incidents. */
  boolean standsOut(double error, double sensitivity) {
    double bar = Math.abs(largeError) * (error * largeError < 0 ? OTHER_SIDE : 1);
    return Math.abs(error) * Math.sqrt(sensitivity) >= bar;
  }

  /** The bar moves only part of the way to a larger error, so that one freak cannot set it. */
  void noteIncident(double error, boolean fresh) {
    incidents += fresh ? 1 : 0;
    double size = Math.abs(error);
    double bar = Math.abs(largeError);
    if (size > bar) {
      double from = bar > 0 ? bar : Math.min(size, ERROR_CLIP * usualError);
      double raised = from > 0 ? from * Math.pow(Math.min(size / from, 100), GROWTH) : size;
      largeError = Math.copySign(raised, error);
    }
  }

  void note(double y, double expected) {
    events = Math.min(events + 1, SETTLED + ERROR_MEMORY);
    if (events > SETTLED && Double.isFinite(expected)) {
      double limit = usualError() > 0 ? ERROR_CLIP * usualError : Float.MAX_VALUE;
      double error = Math.min(Math.abs(y - expected), limit);
      double square = usualError * usualError;
      usualError = Math.sqrt(square + (error * error - square) / (events - SETTLED));
    }
    incidents *= 1 - COUNT_FADE;
    largeError *= 1 - SIZE_FADE;
    int print = Math.floorMod(Double.doubleToLongBits(y), FINGERPRINTS);
    stillness =
        print == fingerprint
            ? Math.min(STILLNESSES - 1, stillness + 1)
            : Math.max(0, stillness - 4);
    fingerprint = print;
  }

  private static float finite(double value) {
    return (float) Math.max(-Float.MAX_VALUE, Math.min(Float.MAX_VALUE, value));
  }
}
