package io.driftline.io.file;

import io.driftline.config.InputFormat.Times;
import io.driftline.io.BadRecord;
import io.driftline.io.row.Columns;
import io.driftline.io.value.NumberReader;
import io.driftline.io.value.NumericTimes;
import io.driftline.learner.Clock;
import io.driftline.learner.Rejection.Cause;
import io.driftline.learner.Span;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a column of times that are plain numbers shows about their unit. */
public final class NumericTimeEvidence {
  private static final int ENOUGH_ROWS = 100_000;
  private static final List<Times> UNITS =
      List.of(Times.EPOCH_SECONDS, Times.EPOCH_MILLIS, Times.EPOCH_MICROS, Times.EPOCH_NANOS);
  private static final Pattern YEAR_NAME =
      Pattern.compile("(.*[ _.-])?(year|yr|jahr|ann[e\u00E9]e|a\u00F1o|anno|ano|jaar)");
  private static final Pattern MILLIS_NAME = Pattern.compile("(.*[ _.(-])?ms\\)?|.*millis.*");
  private static final Pattern DATE_NAME = Pattern.compile(".*(dat[eu]|day|week|month).*");
  private static final long DAY = 86_400_000;

  private final String name;
  private final @Nullable Span step;
  private final boolean grid;
  private final long[] bySize = new long[UNITS.size()];
  private long count;
  private long written;
  private long modern;
  private long compact;
  private long fourDigits;
  private long usualYears;
  private long small;
  private long wholeSteps;
  private double min = Double.POSITIVE_INFINITY;
  private double max = Double.NEGATIVE_INFINITY;
  private double first;
  private @Nullable Times unit;

  public NumericTimeEvidence(String name, Clock clock) {
    this.name = Columns.loosen(name);
    step = clock.step();
    grid = clock.mode() == Clock.Mode.GRID;
  }

  /** Whether more rows are wanted. */
  public boolean add(String text) {
    double number = NumberReader.plain(text);
    if (!Double.isFinite(number)) {
      return text.isEmpty() || ++written < ENOUGH_ROWS;
    }
    first = count++ == 0 ? number : first;
    min = Math.min(min, number);
    max = Math.max(max, number);
    bySize[size(number)]++;
    modern += isModern(number) ? 1 : 0;
    compact += NumericTimes.isCompact(text) ? 1 : 0;
    fourDigits += number >= 1 && number < 10_000 ? 1 : 0;
    usualYears += number >= 1500 && number < 2200 ? 1 : 0;
    small += Math.abs(number) < 80_000 ? 1 : 0;
    wholeSteps += step != null && (number - first) % step.millis() == 0 ? 1 : 0;
    return count < ENOUGH_ROWS || Math.abs(min) < 1e8;
  }

  /** Seconds reach from the year 1 to 2286, and each finer unit a thousand times as far. */
  private static int size(double number) {
    int size = 0;
    for (double rest = number;
        size < UNITS.size() - 1 && (rest >= 1e10 || rest < -6.3e10);
        rest /= 1000) {
      size++;
    }
    return size;
  }

  /** Whether it is an epoch time from 1989 to 2103, in the unit that its size suggests. */
  private static boolean isModern(double number) {
    double seconds = number / Math.pow(1000, size(number));
    return seconds > 6e8 && seconds < 4.2e9;
  }

  /** AUTO if the units are mixed, and each value shows its own. */
  public Times unit(String text) {
    if (written > count) {
      double number = NumberReader.plain(text);
      boolean year = step != null && step.months() >= 12 && number >= 1000 && number < 10_000;
      if (!year && !isModern(number) && !NumericTimes.isCompact(text)) {
        throw new BadRecord(
            Cause.BAD_TIME, BadRecord.quote(text) + " is a bare number among written times");
      }
      return Times.AUTO;
    }
    if (unit == null) {
      unit = decide();
    }
    return unit;
  }

  private Times decide() {
    boolean longSteps = step != null && step.millis() >= DAY;
    boolean yearly = step != null && step.months() >= 12;
    if (most(fourDigits)
        && (yearly
            || YEAR_NAME.matcher(name).matches()
            || (most(usualYears) && (longSteps || step == null)))) {
      return Times.YEAR;
    }
    if (most(compact)) {
      return Times.COMPACT;
    }
    if (modern == count && Arrays.stream(bySize).filter(rows -> rows > 0).count() > 1) {
      return Times.AUTO;
    }
    for (int size = UNITS.size() - 1; size > 0; size--) {
      if (bySize[size] > 0 && (most(modern) ? 2 : 5) * bySize[size] > count) {
        return UNITS.get(size);
      }
    }
    boolean stepsInMillis = step != null && wholeSteps == count && max > min && !most(modern);
    if (stepsInMillis || MILLIS_NAME.matcher(name).matches()) {
      return Times.EPOCH_MILLIS;
    }
    if (cannotBeSeconds()) {
      throw BadRecord.ambiguous(
          Cause.BAD_TIME,
          "as epoch seconds, all the times would fall on 1 January 1970; say what they count by"
              + " setting input.time-format to steps, year, excel or epoch-seconds");
    }
    return Times.EPOCH_SECONDS;
  }

  /** Small numbers that would all share one step, or that look like a spreadsheet's dates. */
  private boolean cannotBeSeconds() {
    if (!most(small) || max == min) {
      return false;
    }
    if (step == null) {
      return min > 10_000 && DATE_NAME.matcher(name).matches();
    }
    return grid && step.millis() >= DAY / 24 && (max - min) * 1000 < step.millis();
  }

  private boolean most(long rows) {
    return 4 * rows >= 3 * count;
  }
}
