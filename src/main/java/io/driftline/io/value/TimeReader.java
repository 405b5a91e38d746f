package io.driftline.io.value;

import io.driftline.config.InputFormat;
import io.driftline.config.InputFormat.Times;
import io.driftline.io.BadRecord;
import io.driftline.learner.Clock;
import io.driftline.learner.Rejection.Cause;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the time field as epoch milliseconds. A time without an offset is in the clock's zone. */
public final class TimeReader {
  // A day's margin lets the first and last day be local ones.
  private static final long EARLIEST = Instant.parse("0000-12-31T00:00:00Z").toEpochMilli();
  private static final long LATEST = Instant.parse("+10000-01-01T23:59:59Z").toEpochMilli();
  private static final int LONGEST = 100;
  private static final int REMEMBERED = 1 << 14;

  private final Times stated;
  private final boolean numbersStated;
  private final Clock clock;
  private final Conventions conventions;
  private final TimeText written;
  private final @Nullable TimePattern pattern;
  private final Map<String, ZonedDateTime> remembered = new HashMap<>();
  private ZoneId writtenZone;

  public TimeReader(InputFormat format, Clock clock, Conventions conventions) {
    stated = format.times();
    boolean order = stated == Times.DAY_FIRST || stated == Times.MONTH_FIRST;
    numbersStated = !order && stated != Times.AUTO;
    this.clock = clock;
    writtenZone = clock.zone();
    this.conventions = conventions;
    written = new TimeText(new DateText(order ? stated : Times.AUTO, conventions), clock.zone());
    pattern =
        format.timePattern() == null ? null : new TimePattern(format.timePattern(), clock.zone());
  }

  public long read(String text) {
    long time;
    try {
      time = parse(text);
    } catch (DateTimeException | ArithmeticException e) {
      String problem =
          stated == Times.AUTO
              ? " is not a time; for an unusual form, set input.time-format to its pattern"
              : " is not a time of the form that input.time-format names";
      throw new BadRecord(Cause.BAD_TIME, BadRecord.quote(text) + problem);
    }
    if (time < EARLIEST || time > LATEST) {
      throw new BadRecord(
          time < 0 ? Cause.BAD_TIME : Cause.FUTURE,
          BadRecord.quote(text) + " is a time outside the years 1 to 9999");
    }
    return time;
  }

  /** The zone or offset in which the time last read was written; the clock's if it had none. */
  public ZoneId writtenZone() {
    return writtenZone;
  }

  private long parse(String text) {
    writtenZone = clock.zone();
    if (text.length() > LONGEST) {
      throw new DateTimeException("too long");
    }
    if (pattern == null) {
      long time = IsoTime.read(text, clock.zone());
      if (time != IsoTime.OTHER) {
        return time;
      }
      double number = NumberReader.plain(text);
      if (!Double.isNaN(number) && !isMonthDotYear(text)) {
        Times unit = numbersStated ? stated : conventions.numberUnit(text);
        return NumericTimes.read(
            text,
            number,
            unit == Times.AUTO ? NumericTimes.unitOf(text, number, clock) : unit,
            clock);
      }
    }
    if (remembered.size() == REMEMBERED) {
      remembered.clear();
    }
    ZonedDateTime time =
        remembered.computeIfAbsent(text, t -> pattern == null ? written.read(t) : pattern.read(t));
    writtenZone = time.getZone();
    return time.toInstant().toEpochMilli();
  }

  private boolean isMonthDotYear(String text) {
    return text.length() == 7
        && text.charAt(2) == '.'
        && clock.step() != null
        && clock.step().months() > 0
        && !numbersStated;
  }
}
