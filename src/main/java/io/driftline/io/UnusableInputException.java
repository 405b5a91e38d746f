package io.driftline.io;

/** The input as a whole cannot be read. The message is for the user, and names the remedy. */
public final class UnusableInputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public UnusableInputException(String message) {
    super(message);
  }
}
