package io.driftline.io.deliver;

import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;

/**
 * What came of one request.
 *
 * @param cause fit for a log: it holds nothing of the URL, the headers or the answer's body
 * @param retryAfter the milliseconds that the receiver asked to be left alone
 */
record Reply(Outcome outcome, String cause, long retryAfter) {
  /** A mistaken Retry-After must not stop all pages for days. */
  private static final long LONGEST_RETRY_AFTER = 3_600_000;

  enum Outcome {
    TAKEN,
    /** The records are at fault, and would be refused again. */
    REFUSED,
    /** The receiver broke while it handled the records, perhaps because of one. */
    BROKE,
    /** The receiver is down, busy or set up wrongly. */
    UNAVAILABLE
  }

  static Reply none(String cause) {
    return new Reply(Outcome.UNAVAILABLE, cause, 0);
  }

  /** {@code retryAfter} is that header, or empty. */
  static Reply of(int status, String retryAfter, long now) {
    Outcome outcome =
        switch (status) {
          case 400, 409, 413, 422 -> Outcome.REFUSED;
          // A gateway says 502 or 504 when the function behind it fails or hangs.
          case 500, 502, 504 -> Outcome.BROKE;
          default -> status / 100 == 2 ? Outcome.TAKEN : Outcome.UNAVAILABLE;
        };
    String advice =
        switch (status) {
          case 401, 403 -> "; check the login";
          case 404, 405, 410 -> "; check the URL";
          default -> status / 100 == 3 ? "; redirects are not followed, so give the final URL" : "";
        };
    long wait = Math.min(millis(retryAfter.strip(), now), LONGEST_RETRY_AFTER);
    return new Reply(outcome, "HTTP " + status + advice, wait);
  }

  /** RFC 9110 allows seconds or a date. */
  private static long millis(String retryAfter, long now) {
    if (retryAfter.matches("\\d{1,15}")) {
      return 1000 * Long.parseLong(retryAfter);
    }
    try {
      ZonedDateTime date = ZonedDateTime.parse(retryAfter, DateTimeFormatter.RFC_1123_DATE_TIME);
      return Math.max(0, date.toInstant().toEpochMilli() - now);
    } catch (DateTimeParseException absentOrMalformed) {
      return 0;
    }
  }
}
