package io.driftline.io.value;

import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.chrono.IsoEra;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.IsoFields;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads times by the job's own pattern. What it leaves out is the start of the period. */
final class TimePattern {
  private static final Pattern SHORT_YEAR = Pattern.compile("(?<![yu])(yy|uu)(?![yu])");

  private final DateTimeFormatter formatter;
  private final ZoneId zone;

  TimePattern(String pattern, ZoneId zone) {
    this.zone = zone;
    DateTimeFormatterBuilder builder = new DateTimeFormatterBuilder().parseCaseInsensitive();
    Matcher shortYear = SHORT_YEAR.matcher(pattern);
    if (shortYear.find()
        && pattern.substring(0, shortYear.start()).chars().filter(c -> c == '\'').count() % 2
            == 0) {
      builder
          .appendPattern(pattern.substring(0, shortYear.start()))
          .appendValueReduced(ChronoField.YEAR, 2, 2, DateText.earliestShortYear())
          .appendPattern(pattern.substring(shortYear.end()));
    } else {
      builder.appendPattern(pattern);
    }
    String letters = pattern.replaceAll("'[^']*'", "");
    if (!letters.contains("D")) {
      boolean quarters = letters.matches(".*[Qq].*") && !letters.matches(".*[ML].*");
      if (quarters) {
        builder.parseDefaulting(IsoFields.DAY_OF_QUARTER, 1);
      } else {
        builder
            .parseDefaulting(ChronoField.MONTH_OF_YEAR, 1)
            .parseDefaulting(ChronoField.DAY_OF_MONTH, 1);
      }
    }
    formatter =
        builder
            .parseDefaulting(ChronoField.ERA, IsoEra.CE.getValue())
            .toFormatter(Locale.ENGLISH)
            .withResolverStyle(ResolverStyle.STRICT);
  }

  ZonedDateTime read(String text) {
    TemporalAccessor parsed = formatter.parse(text);
    LocalTime time = parsed.query(TemporalQueries.localTime());
    if (time == null) {
      // A strict formatter makes no time of an hour alone.
      boolean hourOnly = parsed.isSupported(ChronoField.HOUR_OF_DAY);
      time = LocalTime.of(hourOnly ? parsed.get(ChronoField.HOUR_OF_DAY) : 0, 0);
    }
    ZoneId own = parsed.query(TemporalQueries.zone());
    return LocalDate.from(parsed).atTime(time).atZone(own == null ? zone : own);
  }
}
