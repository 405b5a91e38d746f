package io.driftline.io.value;

import io.driftline.config.InputFormat.Times;
import io.driftline.io.BadRecord;
import io.driftline.learner.Rejection.Cause;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.Year;
import java.time.ZoneOffset;
import java.time.temporal.IsoFields;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the date part of a time, in the forms that people write. */
public final class DateText {
  public static final Pattern YEAR_LAST =
      Pattern.compile(
          "(?<![\\d:/.-])(\\d{1,2})([-/.]) ?(\\d{1,2})\\2 ?(\\d{4}|\\d{2})(?![\\d/.-])");

  private static final Pattern YEAR_FIRST =
      Pattern.compile(
          "(\\d{3,4})(?:[-/.\u5E74] ?|m)(\\d{1,2})(?:[-/.\u6708] ?(\\d{1,2})[.\u65E5]?|\u6708)?");
  private static final Pattern COMPACT = Pattern.compile("(\\d{4})(\\d{2})(\\d{2})");
  private static final Pattern MONTH_YEAR = Pattern.compile("(\\d{1,2})[-/.](\\d{4})");
  private static final Pattern ORDINAL = Pattern.compile("(\\d{4})-(\\d{3})");
  private static final Pattern WEEK = Pattern.compile("(\\d{4})-?w(\\d{2})(?:-?([1-7]))?");
  private static final Pattern QUARTER =
      Pattern.compile("(\\d{4})[-/ ]?q([1-4])|q([1-4])[-/ ]?(\\d{4})");
  private static final Pattern WEEKDAY =
      Pattern.compile("^(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\\b[., ]*");
  private static final Pattern TOKEN = Pattern.compile("(\\d+)(?:st|nd|rd|th|er)?|(\\p{L}+)");
  private static final int YEARS_AHEAD = 10;

  private final Times stated;
  private final Conventions conventions;

  DateText(Times stated, Conventions conventions) {
    this.stated = stated;
    this.conventions = conventions;
  }

  LocalDate read(String written) {
    String text = WEEKDAY.matcher(written.toLowerCase(Locale.ROOT)).replaceFirst("");
    Matcher m = YEAR_FIRST.matcher(text);
    if (m.matches() || m.usePattern(COMPACT).matches()) {
      return LocalDate.of(number(m, 1), number(m, 2), m.group(3) == null ? 1 : number(m, 3));
    }
    if (m.usePattern(YEAR_LAST).matches()) {
      return yearLast(number(m, 1), number(m, 3), m.group(4), text);
    }
    if (m.usePattern(MONTH_YEAR).matches()) {
      return LocalDate.of(number(m, 2), number(m, 1), 1);
    }
    if (m.usePattern(ORDINAL).matches()) {
      return LocalDate.ofYearDay(number(m, 1), number(m, 2));
    }
    if (m.usePattern(WEEK).matches()) {
      LocalDate inFirstWeek = LocalDate.of(number(m, 1), 1, 4);
      IsoFields.WEEK_OF_WEEK_BASED_YEAR
          .rangeRefinedBy(inFirstWeek)
          .checkValidValue(number(m, 2), IsoFields.WEEK_OF_WEEK_BASED_YEAR);
      return inFirstWeek
          .plusWeeks(number(m, 2) - 1L)
          .with(DayOfWeek.of(m.group(3) == null ? 1 : number(m, 3)));
    }
    if (m.usePattern(QUARTER).matches()) {
      boolean yearFirst = m.group(1) != null;
      return LocalDate.of(number(m, yearFirst ? 1 : 4), 3 * number(m, yearFirst ? 2 : 3) - 2, 1);
    }
    return named(text);
  }

  private LocalDate yearLast(int first, int second, String year, String text) {
    Times order = stated == Times.AUTO ? conventions.dateOrder() : stated;
    if (order == Times.PATTERN) {
      throw BadRecord.ambiguous(
          Cause.BAD_TIME,
          BadRecord.quote(text)
              + " is ambiguous: the year may come first or last; set input.time-format to"
              + " day-first, or to a pattern such as yy/MM/dd");
    }
    if (order == Times.AUTO && first <= 12 && second <= 12 && first != second) {
      throw BadRecord.ambiguous(
          Cause.BAD_TIME,
          BadRecord.quote(text)
              + " is ambiguous: the day or the month may come first;"
              + " set input.time-format to day-first or month-first");
    }
    return order == Times.DAY_FIRST || (order == Times.AUTO && first > 12)
        ? LocalDate.of(year(year), second, first)
        : LocalDate.of(year(year), first, second);
  }

  private LocalDate named(String text) {
    List<String> numbers = new ArrayList<>();
    int month = 0;
    for (Matcher token = TOKEN.matcher(text); token.find(); ) {
      String word = token.group(2);
      if (word == null) {
        numbers.add(token.group(1));
      } else if (!word.equals("of") && !word.equals("de")) {
        month = month == 0 ? MonthNames.number(word) : -1;
      }
    }
    if (month <= 0
        || numbers.isEmpty()
        || numbers.size() > 2
        || numbers.stream().anyMatch(n -> n.length() > 4)) {
      throw new DateTimeException("not a date");
    }
    if (numbers.size() == 1) {
      // Spreadsheets write Jan-49 for a month; "Jan 12" and "12-Jan" have no year.
      if (numbers.get(0).length() < 3 && !text.matches("\\p{L}+[-/' ]*[-/']\\d\\d")) {
        throw new DateTimeException("no year");
      }
      return LocalDate.of(year(numbers.get(0)), month, 1);
    }
    int yearAt = numbers.get(0).length() > 2 ? 0 : 1;
    return LocalDate.of(
        year(numbers.get(yearAt)), month, Integer.parseInt(numbers.get(1 - yearAt)));
  }

  private int year(String digits) {
    if (digits.length() > 2) {
      return Integer.parseInt(digits);
    }
    int earliest = earliestShortYear();
    conventions.note("years of two digits are read as " + earliest + " to " + (earliest + 99));
    return earliest + Math.floorMod(Integer.parseInt(digits) - earliest, 100);
  }

  static int earliestShortYear() {
    return Year.now(ZoneOffset.UTC).getValue() + YEARS_AHEAD - 99;
  }

  private static int number(Matcher matcher, int group) {
    return Integer.parseInt(matcher.group(group));
  }
}
