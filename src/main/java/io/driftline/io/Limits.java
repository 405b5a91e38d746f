package io.driftline.io;

import io.driftline.learner.Rejection.Cause;

/** The limits on one record. */
final class Limits {
  static final int RECORD_BYTES = 4 << 20;
  static final int NESTING = 100;

  /** Of a key, and of a decision's id. */
  static final int KEY_CHARS = 4096;

  static final int COLUMNS = 200_000;

  /** How much of its record a rejection keeps. */
  static final int SHOWN_CHARS = 4096;

  private Limits() {}

  static BadRecord tooLong(String what) {
    return new BadRecord(
        Cause.LIMIT, what + " is longer than the limit of " + KEY_CHARS + " characters");
  }

  static BadRecord tooWide() {
    return new BadRecord(Cause.LIMIT, "there are more columns than the limit of " + COLUMNS);
  }

  static BadRecord tooLong() {
    return new BadRecord(
        Cause.LIMIT, "the record is longer than the limit of " + (RECORD_BYTES >> 20) + " MiB");
  }
}
