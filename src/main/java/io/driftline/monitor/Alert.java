package io.driftline.monitor;

/**
 * The start of one incident.
 *
 * @param score for an outlier, its distance in standard deviations; for a shift, the log Bayes
 *     factor; for silence, the heartbeats missed
 * @param observed NaN for silence
 * @param id that of its {@link Incident}; the same in a replay
 * @param lower with {@code upper}, the predictive interval at {@code monitor.level}
 * @param reason what happened, in a sentence for a person
 */
public record Alert(
    String key,
    long time,
    Kind kind,
    Direction direction,
    double score,
    double expected,
    double observed,
    String id,
    double lower,
    double upper,
    String reason) {
  /** An alert with no id, interval or reason. */
  public Alert(
      String key,
      long time,
      Kind kind,
      Direction direction,
      double score,
      double expected,
      double observed) {
    this(key, time, kind, direction, score, expected, observed, "", Double.NaN, Double.NaN, "");
  }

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
