package io.driftline.io.file;

import io.driftline.config.InputFormat.Times;
import io.driftline.io.value.DateText;
import java.util.BitSet;
import java.util.regex.Matcher;

/** What a column of dates such as 01/02/2024 shows about the order of day and month. */
public final class DateOrderEvidence {
  private static final int ENOUGH_ROWS = 1_000_000;

  private final BitSet firsts = new BitSet();
  private final BitSet shortYears = new BitSet();
  private String previous = "";
  private long rows;
  private long dayFirst;
  private long monthFirst;
  private boolean dottedOnly = true;

  /** Whether more rows are wanted. */
  public boolean add(String text) {
    Matcher date = DateText.YEAR_LAST.matcher(text);
    if (!text.equals(previous) && date.find()) {
      int first = Integer.parseInt(date.group(1));
      int second = Integer.parseInt(date.group(3));
      dayFirst += first > 12 && first <= 31 && second <= 12 ? 1 : 0;
      monthFirst += second > 12 && second <= 31 && first <= 12 ? 1 : 0;
      dottedOnly &= date.group(2).equals(".");
      if (date.group(4).length() == 2) {
        firsts.set(first);
        shortYears.set(Integer.parseInt(date.group(4)));
      }
    }
    previous = text;
    return ++rows < ENOUGH_ROWS || dayFirst + monthFirst == 0;
  }

  /** A few dates against the rest are faults of their own rows. */
  public Times order() {
    if (mayBeYearFirst()) {
      return Times.PATTERN;
    }
    return dayFirst > 20 * monthFirst
        ? Times.DAY_FIRST
        : monthFirst > 20 * dayFirst ? Times.MONTH_FIRST : Times.AUTO;
  }

  /** In 24/01/31 the last part runs through more values than the first. */
  private boolean mayBeYearFirst() {
    return monthFirst == 0
        && shortYears.length() <= 32
        && shortYears.cardinality() > firsts.cardinality()
        && dayFirst > 0;
  }

  public boolean isMixed() {
    return dayFirst > 0 && monthFirst > 0;
  }

  public boolean isDottedOnly() {
    return dottedOnly && shortYears.isEmpty() && monthFirst == 0;
  }
}
