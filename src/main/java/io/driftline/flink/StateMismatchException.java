package io.driftline.flink;

import io.driftline.Internal;

/** Stored state and the job file disagree. The message says how, and what to do. */
@Internal
public final class StateMismatchException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public StateMismatchException(String message) {
    super(message);
  }
}
