package io.driftline.config;

import io.driftline.config.yaml.Setting;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;

/** A setting that is a date or a time. Without an offset, it is on the job's wall clock. */
record WrittenTime(long millis, LocalDateTime wall) {
  static WrittenTime read(Setting setting, ZoneId zone) {
    String text = setting.text().replace(' ', 'T');
    try {
      TemporalAccessor parsed =
          text.indexOf('T') < 0
              ? LocalDate.parse(text).atStartOfDay()
              : DateTimeFormatter.ISO_DATE_TIME.parseBest(
                  text, OffsetDateTime::from, LocalDateTime::from);
      if (parsed instanceof OffsetDateTime offset) {
        Instant instant = offset.toInstant();
        return new WrittenTime(instant.toEpochMilli(), LocalDateTime.ofInstant(instant, zone));
      }
      LocalDateTime wall = LocalDateTime.from(parsed);
      return new WrittenTime(wall.atZone(zone).toInstant().toEpochMilli(), wall);
    } catch (DateTimeException | ArithmeticException notATime) {
      throw setting.expected("a date or a time such as 2025-03-01T22:00Z");
    }
  }
}
