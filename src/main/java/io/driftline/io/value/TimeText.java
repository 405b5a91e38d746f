package io.driftline.io.value;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a date with or without a time of day and a zone. */
final class TimeText {
  private static final String ZONE =
      "(?: ?(?<half>[ap])\\.?m\\b\\.?)?"
          + "(?: ?(?<name>[a-z]{1,4})(?![a-z/]))?"
          + "(?: ?(?<offset>[+-]\\d{1,2}(?::?\\d\\d(?::\\d\\d)?)?))?"
          + "(?: ?\\[?(?<region>[a-z_]+/[a-z_/+\\d-]+)]?| [a-z]{3,4}$| \\([a-z ]+\\)$|\\[utc])?";
  private static final Pattern WITH_COLON =
      Pattern.compile(
          "(?i)(?:(?<=\\d)[t_]|(?<=\\d{4}):|,? (?:at )?|^)(?<hour>\\d{1,2})"
              + ":(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,12}))?)?"
              + ZONE);
  private static final Pattern WITHOUT_COLON =
      Pattern.compile(
          "(?i)(?:(?<=\\d)t|(?<=\\d{4}-\\d\\d-\\d\\d) | (?=\\d{1,2} ?[ap]m))(?<hour>\\d{1,2})"
              + "(?:(?<minute>\\d\\d)(?:(?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,12}))?)?)?"
              + ZONE
              + "$");

  /** CST, IST and BST are left out, since each names several zones. */
  private static final Map<String, Integer> HOURS_AHEAD =
      Map.ofEntries(
          Map.entry("z", 0),
          Map.entry("utc", 0),
          Map.entry("gmt", 0),
          Map.entry("ut", 0),
          Map.entry("cet", 1),
          Map.entry("cest", 2),
          Map.entry("eet", 2),
          Map.entry("eest", 3),
          Map.entry("est", -5),
          Map.entry("edt", -4),
          Map.entry("mst", -7),
          Map.entry("mdt", -6),
          Map.entry("pst", -8),
          Map.entry("pdt", -7),
          Map.entry("jst", 9));

  private final DateText dates;
  private final ZoneId zone;

  TimeText(DateText dates, ZoneId zone) {
    this.dates = dates;
    this.zone = zone;
  }

  ZonedDateTime read(String written) {
    String text = written.replaceAll("\\h+", " ");
    Matcher time = WITH_COLON.matcher(text);
    if (!time.find() && !time.usePattern(WITHOUT_COLON).find(0)) {
      return dates.read(text).atStartOfDay(zone);
    }
    LocalDate date =
        dates.read((text.substring(0, time.start()) + text.substring(time.end())).strip());
    int hour = part(time, "hour");
    String half = time.group("half");
    if (half != null) {
      if (hour > 12) {
        throw new DateTimeException("no such hour");
      }
      hour = hour % 12 + (half.equalsIgnoreCase("p") ? 12 : 0);
    }
    int minute = part(time, "minute");
    int second = part(time, "second");
    String fraction = time.group("fraction");
    int millis = fraction == null ? 0 : Integer.parseInt((fraction + "00").substring(0, 3));
    LocalDateTime local =
        hour == 24 && minute + second + millis == 0
            ? date.plusDays(1).atStartOfDay()
            : date.atTime(
                LocalTime.of(hour, minute, second == 60 ? 59 : second, millis * 1_000_000));
    return local.atZone(zone(time.group("name"), time.group("offset"), time.group("region")));
  }

  private ZoneId zone(@Nullable String name, @Nullable String offset, @Nullable String region) {
    if (offset != null) {
      return ZoneOffset.of(offset.replaceFirst("^([+-])(\\d:)", "$10$2"));
    }
    if (name == null) {
      return region == null ? zone : ZoneId.of(region);
    }
    Integer hours = HOURS_AHEAD.get(name.toLowerCase(Locale.ROOT));
    if (hours == null) {
      throw new DateTimeException("unknown zone");
    }
    return ZoneOffset.ofHours(hours);
  }

  private static int part(Matcher time, String name) {
    String digits = time.group(name);
    return digits == null ? 0 : Integer.parseInt(digits);
  }
}
