package io.driftline.config;

/** A job file, or an argument that stands in for one, is wrong. The message is for the user. */
public final class JobFileException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public JobFileException(String message) {
    super(message);
  }
}
