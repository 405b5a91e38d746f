package io.driftline.io.value;

import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;

/** The fast path: the commonest forms of ISO 8601, read without a regular expression. */
final class IsoTime {
  static final long OTHER = Long.MIN_VALUE;
  private static final String FORM = "0000-00-00T00:00:00.000";

  private IsoTime() {}

  /** Epoch milliseconds, or {@link #OTHER} for any other form. */
  static long read(String text, ZoneId zone) {
    boolean utc = text.length() > 13 && text.endsWith("Z");
    int length = text.length() - (utc ? 1 : 0);
    if (length != 23 && (length < 7 || length > 19 || length % 3 != 1)) {
      return OTHER;
    }
    for (int i = 0; i < length; i++) {
      char c = text.charAt(i);
      char form = FORM.charAt(i);
      if (form == '0' ? c < '0' || c > '9' : c != form && !(form == 'T' && c == ' ')) {
        return OTHER;
      }
    }
    int hour = pair(text, 11, length);
    int second = pair(text, 17, length);
    if (hour == 24 || second == 60) {
      return OTHER;
    }
    LocalDateTime local =
        LocalDateTime.of(
            100 * pair(text, 0, length) + pair(text, 2, length),
            pair(text, 5, length),
            length == 7 ? 1 : pair(text, 8, length),
            hour,
            pair(text, 14, length),
            second);
    long seconds = utc ? local.toEpochSecond(ZoneOffset.UTC) : local.atZone(zone).toEpochSecond();
    return 1000 * seconds + (length == 23 ? Integer.parseInt(text, 20, 23, 10) : 0);
  }

  private static int pair(String text, int at, int length) {
    return at < length ? 10 * (text.charAt(at) - '0') + text.charAt(at + 1) - '0' : 0;
  }
}
