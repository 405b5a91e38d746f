package io.driftline.io;

import io.driftline.config.InputFormat;
import io.driftline.learner.Clock;
import io.driftline.learner.Rejection.Cause;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;

/** Reads times. */
final class TimeReader {
  private final Clock clock;

  TimeReader(InputFormat format, Clock clock, Conventions conventions) {
    this.clock = clock;
  }

  long read(String text, String key) {
    try {
      if (text.matches("\\d{1,4}")) {
        return LocalDate.of(Integer.parseInt(text), 1, 1)
            .atStartOfDay(clock.zone())
            .toInstant()
            .toEpochMilli();
      }
      if (text.matches("\\d{5,15}")) {
        return Long.parseLong(text) * (text.length() > 11 ? 1 : 1000);
      }
      String iso = text.replace(' ', 'T');
      if (iso.length() < 19) {
        iso += "0000-01-01T00:00:00".substring(iso.length());
      }
      return (iso.matches(".*T[^Z+-]*")
              ? LocalDateTime.parse(iso).atZone(clock.zone()).toInstant()
              : OffsetDateTime.parse(iso).toInstant())
          .toEpochMilli();
    } catch (DateTimeException e) {
      throw new BadRecord(Cause.BAD_TIME, BadRecord.quote(text) + " is not a time");
    }
  }
}
