package io.driftline.pool;

import static io.driftline.math.SpecialFunctions.clamp;

/** A series by exponential smoothing: its level, slow and quick, and how well each forecasts it. */
final class Smoothed implements StoredNumbers.State {
  /** The weight of the newest value in a slow level, which should not follow a season. */
  static final double SLOW_RATE = 0.03;

  private static final double QUICK_RATE = 0.5;
  private static final double ERROR_RATE = 0.05;
  // One value counts as at most this many sizes off, or more if the series is often far off.
  private static final double FARTHEST = 10;

  double count;
  double level;

  /** The slow level of the values without their signs. */
  double size;

  /** The mean squared errors of the slow and the quick level, over the squared size. */
  double slowError;

  double quickError;
  private double quickLevel;

  void learn(double value) {
    double y = value;
    if (size > 0) {
      double reach = FARTHEST * size * clamp(slowError, 1, FARTHEST);
      y = clamp(y, level - reach, level + reach);
      double rate = Math.max(1 / count, ERROR_RATE);
      double slow = (y - level) / size;
      double quick = clamp((y - quickLevel) / size, -1e6, 1e6);
      slowError += rate * (slow * slow - slowError);
      quickError += rate * (quick * quick - quickError);
    }
    count++;
    double rate = Math.max(1 / count, SLOW_RATE);
    level += rate * (y - level);
    size += rate * (Math.abs(y) - size);
    quickLevel += Math.max(1 / count, QUICK_RATE) * (y - quickLevel);
  }

  /** The lesser of the two errors. */
  double noise() {
    return Math.min(slowError, quickError);
  }

  @Override
  public void exchange(StoredNumbers stored) {
    count = stored.number("count", count);
    level = stored.number("level", level);
    size = stored.number("size", size);
    quickLevel = stored.number("quick_level", quickLevel);
    slowError = stored.number("slow_error", slowError);
    quickError = stored.number("quick_error", quickError);
  }
}
