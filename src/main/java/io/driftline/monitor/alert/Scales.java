package io.driftline.monitor.alert;

/** What is large for a key at one event. A reusable buffer. */
final class Scales {
  // Long-run means remember about this many events, and in a young key its later half.
  private static final double MEMORY = 1500;

  /** How many events the key's records have seen. */
  int events;

  /** Whether that is enough to judge by. */
  boolean judged;

  /** The weight of this event in a long-run mean. */
  double weight;

  /** The mean size of the forecast's errors. */
  double error;

  /** The mean distance of the values from their own mean, seasons included. */
  double swing;

  /** Half the width of this event's 95% interval, within reason. */
  double halfWidth;

  void set(int seen, double needed, double meanError, double meanSwing, double reach) {
    events = seen;
    judged = seen > needed;
    weight = Math.max(2.0 / (seen + 1), 1 / MEMORY);
    error = meanError;
    swing = meanSwing;
    halfWidth = reach;
  }
}
