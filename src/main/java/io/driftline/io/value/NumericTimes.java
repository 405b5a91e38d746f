package io.driftline.io.value;

import io.driftline.config.InputFormat.Times;
import io.driftline.learner.Clock;
import io.driftline.learner.Span;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;

/** Times that are plain numbers. */
public final class NumericTimes {
  private static final long SECONDS_TO_YEAR_10000 = 253_402_400_000L;

  private NumericTimes() {}

  /** The unit that a value suggests when it has no column to compare with. */
  static Times unitOf(String text, double number, Clock clock) {
    Span step = clock.step();
    if (step != null && step.months() > 0 && number >= 1 && number < 10_000) {
      return Times.YEAR;
    }
    if (text.length() != 10 && isCompact(text)) {
      return Times.COMPACT;
    }
    double size = Math.abs(number) / SECONDS_TO_YEAR_10000;
    return size < 1
        ? Times.EPOCH_SECONDS
        : size < 1e3 ? Times.EPOCH_MILLIS : size < 1e6 ? Times.EPOCH_MICROS : Times.EPOCH_NANOS;
  }

  static long read(String text, double number, Times unit, Clock clock) {
    if (Math.abs(number) > 1e21) {
      throw new DateTimeException("too large");
    }
    return switch (unit) {
      case YEAR -> local(year(number), clock);
      case COMPACT -> local(compact(text), clock);
      case EXCEL ->
          local(
              LocalDate.of(1899, 12, 30).atStartOfDay().plusSeconds(Math.round(number * 86_400)),
              clock);
      case STEPS -> steps(number, clock);
      case EPOCH_MILLIS -> millis(text, number, 0);
      case EPOCH_MICROS -> millis(text, number, -3);
      case EPOCH_NANOS -> millis(text, number, -6);
      default -> millis(text, number, 3);
    };
  }

  private static long millis(String text, double number, int shift) {
    if (shift >= 0 && number == Math.rint(number) && Math.abs(number) < 1e15) {
      return ((long) number) * (shift == 0 ? 1 : 1000);
    }
    return Math.abs(number) < 1e-9
        ? 0
        : new BigDecimal(text)
            .movePointRight(shift)
            .setScale(0, RoundingMode.FLOOR)
            .longValueExact();
  }

  private static long steps(double number, Clock clock) {
    Span step = clock.step();
    long length = step == null ? 1000 : step.millis();
    if (Math.abs(number) * length > 1000.0 * SECONDS_TO_YEAR_10000) {
      throw new DateTimeException("too many steps");
    }
    double whole = step == null ? 0 : Math.floor(number);
    long origin = local(LocalDate.EPOCH.atStartOfDay(), clock);
    return clock.stepsAfter(origin, (long) whole) + Math.round((number - whole) * length);
  }

  /** Statistical programs write February 1949 as 1949.083. */
  private static LocalDateTime year(double number) {
    LocalDateTime start = LocalDate.of((int) Math.floor(number), 1, 1).atStartOfDay();
    double part = number - Math.floor(number);
    return Math.abs(12 * part - Math.rint(12 * part)) < 0.05
        ? start.plusMonths(Math.round(12 * part))
        : start.plusDays((long) (part * start.toLocalDate().lengthOfYear()));
  }

  /** Whether the digits are a date of the years 1800 to 2199, with or without a time. */
  public static boolean isCompact(String text) {
    if (text.length() < 6
        || text.length() % 2 == 1
        || text.compareTo("18") < 0
        || text.compareTo("22") > 0) {
      return false;
    }
    try {
      return compact(text).getYear() >= 1800;
    } catch (DateTimeException e) {
      return false;
    }
  }

  private static LocalDateTime compact(String text) {
    int length = text.length();
    if (length < 6
        || length > 14
        || length % 2 == 1
        || !text.chars().allMatch(Character::isDigit)) {
      throw new DateTimeException("not a compact date");
    }
    int[] parts = {Integer.parseInt(text, 0, 4, 10), 1, 1, 0, 0, 0};
    for (int at = 4; at < length; at += 2) {
      parts[at / 2 - 1] = Integer.parseInt(text, at, at + 2, 10);
    }
    return LocalDateTime.of(parts[0], parts[1], parts[2], parts[3], parts[4], parts[5]);
  }

  private static long local(LocalDateTime time, Clock clock) {
    return time.atZone(clock.zone()).toInstant().toEpochMilli();
  }
}
