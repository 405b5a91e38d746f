package io.driftline.learner.auto.tuning;

/** The values that a fitted number can take, and an unbounded axis on which to search for it. */
public enum Range {
  /** Above zero. A zero switches its part off, and is not searched. */
  POSITIVE,
  /** Between zero and one. */
  SHARE,
  ANY;

  /** The value that lies this far from another on the axis. */
  public double moved(double value, double distance) {
    return switch (this) {
      case POSITIVE -> value * Math.exp(distance);
      case SHARE -> value / (value + (1 - value) * Math.exp(-distance));
      case ANY -> value + distance;
    };
  }
}
