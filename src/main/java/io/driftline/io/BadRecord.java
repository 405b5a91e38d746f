package io.driftline.io;

import io.driftline.learner.Rejection.Cause;

/** Why one record cannot be used. It has no stack trace, so that bad input stays cheap. */
public final class BadRecord extends RuntimeException {
  private static final long serialVersionUID = 1;
  private static final int QUOTED_CHARS = 60;

  private final Cause kind;
  private final boolean ambiguous;

  public BadRecord(Cause kind, String reason) {
    this(kind, reason, false);
  }

  private BadRecord(Cause kind, String reason, boolean ambiguous) {
    super(reason, null, false, false);
    this.kind = kind;
    this.ambiguous = ambiguous;
  }

  /** A value with two readings, between which only a setting can decide. */
  public static BadRecord ambiguous(Cause kind, String reason) {
    return new BadRecord(kind, reason, true);
  }

  /** The same fault, naming the field that has it. */
  public BadRecord in(String field) {
    return new BadRecord(kind, "the field " + quote(field) + ": " + reason(), ambiguous);
  }

  public Cause kind() {
    return kind;
  }

  public boolean isAmbiguous() {
    return ambiguous;
  }

  public String reason() {
    return String.valueOf(getMessage());
  }

  /** Input as a message may show it: short, and with nothing that a terminal would act on. */
  public static String quote(String text) {
    return "'" + printable(text) + "'";
  }

  public static String printable(String text) {
    StringBuilder out = new StringBuilder();
    cut(text, QUOTED_CHARS)
        .chars()
        .forEach(c -> out.append(Character.isISOControl(c) ? '?' : (char) c));
    return out.toString();
  }

  public static String cut(String text, int length) {
    if (text.length() <= length) {
      return text;
    }
    boolean splitsPair = Character.isHighSurrogate(text.charAt(length - 1));
    return text.substring(0, splitsPair ? length - 1 : length) + "...";
  }
}
