package io.driftline.io;

import java.util.Locale;

/** Counts as messages state them. */
public final class Plural {
  private Plural() {}

  /** Such as "1 record" and "1,200 records". */
  public static String of(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }
}
