package io.driftline.config;

import io.driftline.config.InputFormat.Decimal;
import io.driftline.config.InputFormat.Syntax;
import io.driftline.config.InputFormat.Times;
import io.driftline.config.yaml.Setting;
import java.nio.charset.Charset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The keys of the {@code input} section that say how the input is written. */
final class InputFormatReader {
  private static final Map<String, String> DELIMITERS =
      Map.of("comma", ",", "semicolon", ";", "tab", "\t", "\\t", "\t", "pipe", "|", "space", " ");
  private static final List<String> TIME_WORDS =
      List.of(
          "auto",
          "day-first",
          "month-first",
          "epoch-seconds",
          "epoch-millis",
          "epoch-micros",
          "epoch-nanos",
          "year",
          "compact",
          "excel",
          "steps");

  private InputFormatReader() {}

  static InputFormat read(Setting input) {
    Setting time = input.get("time-format");
    Times times = times(time);
    Setting wide = input.get("wide");
    Setting type = input.get("type-field");
    return new InputFormat(
        input.get("format").choice(Syntax.AUTO),
        encoding(input.get("encoding")),
        delimiter(input.get("delimiter")),
        decimal(input.get("decimal")),
        times,
        times == Times.PATTERN ? time.text() : null,
        input.get("missing").texts(),
        // Counted events have no response, so an ordinary "pause" would pass for a control.
        type.present() ? type.text() : ShapingReader.counts(input) ? "" : "type",
        wide.isList() || wide.flag(false),
        wide.isList() ? wide.texts() : List.of());
  }

  private static @Nullable String encoding(Setting encoding) {
    try {
      return encoding.present() ? Charset.forName(encoding.text()).name() : null;
    } catch (IllegalArgumentException e) {
      throw encoding.expected("an encoding such as utf-8, utf-16le or windows-1252");
    }
  }

  private static @Nullable Character delimiter(Setting delimiter) {
    if (!delimiter.present()) {
      return null;
    }
    String text = DELIMITERS.getOrDefault(delimiter.text(), delimiter.text());
    if (text.length() != 1 || text.charAt(0) > '~' || "\"\r\n".contains(text)) {
      throw delimiter.expected("comma, semicolon, tab, pipe, space or one ASCII character");
    }
    return text.charAt(0);
  }

  private static Decimal decimal(Setting decimal) {
    if (decimal.is(".") || decimal.is(",")) {
      return decimal.is(".") ? Decimal.POINT : Decimal.COMMA;
    }
    return decimal.choice(Decimal.AUTO);
  }

  private static Times times(Setting format) {
    if (!format.present()) {
      return Times.AUTO;
    }
    String text = format.text();
    if (!text.contains("yy") && !text.contains("uu")) {
      if (text.contains("%") || text.contains("YY")) {
        throw notPattern(format);
      }
      return Times.valueOf(format.oneOf(TIME_WORDS).toUpperCase(Locale.ROOT).replace('-', '_'));
    }
    try {
      DateTimeFormatter pattern = DateTimeFormatter.ofPattern(text, Locale.ENGLISH);
      String described = pattern.toString();
      // Minutes in place of months, or a 12-hour clock with no AM and PM, would drop a part.
      if ((described.contains("Minute") && !described.contains("HourOf"))
          || (described.contains("HourOfAmPm") && !described.contains("AmPmOfDay"))) {
        throw notPattern(format);
      }
      return Times.PATTERN;
    } catch (IllegalArgumentException e) {
      throw notPattern(format);
    }
  }

  private static JobFileException notPattern(Setting format) {
    return format.expected("a pattern such as dd.MM.yyyy HH:mm (MM is the month, HH the hour)");
  }
}
