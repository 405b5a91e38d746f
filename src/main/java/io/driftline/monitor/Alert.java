package io.driftline.monitor;

/**
 * One incident.
 *
 * @param score for an outlier, its distance in standard deviations; for a shift, the log Bayes
 *     factor; for silence, the heartbeats missed
 * @param observed NaN for silence
 */
public record Alert(
    String key,
    long time,
    Kind kind,
    Direction direction,
    double score,
    double expected,
    double observed) {
  /** What happened. */
  public enum Kind {
    OUTLIER,
    SHIFT,
    SILENCE
  }

  /** Which way the series left its expectation. Silence is down. */
  public enum Direction {
    UP,
    DOWN
  }
}
