package io.driftline.flink.state;

/** Stored state and the job file disagree. The message says how, and what to do. */
public final class StateMismatchException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public StateMismatchException(String message) {
    super(message);
  }
}
