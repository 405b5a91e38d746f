package io.driftline.learner;

/**
 * A record that cannot be used.
 *
 * @param reason what is wrong with it, for a person to read
 * @param source the file and line, or the topic, partition and offset
 * @param record its text, cut short if it is very long
 */
public record Rejection(Cause cause, String reason, String source, String record)
    implements Parsed {
  /** The few kinds of fault by which rejections are counted. */
  public enum Cause {
    /** Not a record of the input's format, or a tombstone. */
    MALFORMED,
    MISSING_FIELD,
    BAD_VALUE,
    BAD_TIME,
    FUTURE,
    LATE,
    /** Past one of the stated limits. */
    LIMIT,
    /** The update had no finite answer. */
    NUMERICAL,
    /** A reward that has no decision. */
    UNMATCHED,
    DUPLICATE
  }
}
