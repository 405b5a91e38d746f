package io.driftline.monitor;

import io.driftline.Internal;
import io.driftline.learner.Event;

/**
 * A step in the life of an incident: it opened, grew much, or ended.
 *
 * @param time of this record
 * @param id the same through the incident's life, and in a replay
 * @param start the time of its first alert
 * @param end {@link Event#NO_TIME} until it is resolved
 * @param count how many keys it covers
 * @param examples the gravest few of them
 * @param kind with {@code direction}, that of its first alert
 * @param expected what was expected at {@code time}; NaN if nothing was
 * @param observed what was seen at {@code time}; NaN if nothing was
 * @param reason why this record was made, in a sentence for a person
 */
@SuppressWarnings("ArrayRecordComponent") // Flink serializes arrays without Kryo.
public record Incident(
    String key,
    long time,
    String id,
    Status status,
    long start,
    long end,
    int count,
    String[] examples,
    Alert.Kind kind,
    Alert.Direction direction,
    double expected,
    double observed,
    String reason) {
  /** Where the incident stands. */
  public enum Status {
    OPEN,
    UPDATE,
    RESOLVED
  }

  /** The first record of the incident that an alert begins. */
  @Internal
  public static Incident openedBy(Alert alert) {
    return new Incident(
        alert.key(),
        alert.time(),
        alert.id(),
        Status.OPEN,
        alert.time(),
        Event.NO_TIME,
        1,
        new String[] {alert.key()},
        alert.kind(),
        alert.direction(),
        alert.expected(),
        alert.observed(),
        alert.reason());
  }
}
