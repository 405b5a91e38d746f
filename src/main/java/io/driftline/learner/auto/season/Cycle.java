package io.driftline.learner.auto.season;

import io.driftline.learner.Months;
import java.util.function.LongUnaryOperator;

/**
 * Cuts a season into slots, and a slot that is longer than a step into parts. Positions are steps
 * since 1970, so all keys agree on them. Holds the last place found, so it serves one thread.
 */
public final class Cycle {
  /** The most parts of a slot. */
  static final int MOST_PARTS = 12;

  private static final int DAYS_IN_SLOT = 8;
  private static final int SLOTS_IN_MONTH = 4;
  private static final int WEEKS = 52;
  private static final int LONGEST_MONTH = 31;
  // Keeps a position that lies on a slot's edge from falling short of it by rounding.
  private static final double NUDGE = 1e-7;

  private enum Kind {
    EVEN,
    DAY_OF_MONTH,
    DAY_OF_YEAR,
    WEEK_OF_YEAR
  }

  final int slots;
  final int parts;

  /** After {@link #locate}: the slot, its part, and the slots that have passed since 1970. */
  int slot;

  int part;
  double visit;

  private final Kind kind;
  private final double period;

  // The day since 1970 at a position, for cycles that follow the calendar.
  private final LongUnaryOperator dayOf;

  private Cycle(Kind kind, double period, int slots, int parts, LongUnaryOperator dayOf) {
    this.dayOf = dayOf;
    this.kind = kind;
    this.period = period;
    this.slots = slots;
    this.parts = parts;
  }

  /** A period in steps, cut evenly. */
  static Cycle even(double period, int slots) {
    int parts = (int) Math.min(MOST_PARTS, Math.rint(period / slots));
    return new Cycle(Kind.EVEN, period, slots, Math.max(1, parts), LongUnaryOperator.identity());
  }

  /** For daily steps. The last day has a slot of its own, however long the month is. */
  static Cycle dayOfMonth(LongUnaryOperator dayOf) {
    return new Cycle(Kind.DAY_OF_MONTH, 0, LONGEST_MONTH, 1, dayOf);
  }

  /** For daily steps. No slot crosses the turn of a month, where many seasons have an edge. */
  static Cycle dayOfYear(LongUnaryOperator dayOf) {
    return new Cycle(Kind.DAY_OF_YEAR, 0, 12 * SLOTS_IN_MONTH, DAYS_IN_SLOT, dayOf);
  }

  /** For weekly steps: ISO weeks, with a 53rd counted as the 52nd. */
  static Cycle weekOfYear() {
    // Week 0 holds 1 January 1970, a Thursday, and a week belongs to its Thursday's year.
    return new Cycle(Kind.WEEK_OF_YEAR, 0, WEEKS, 1, week -> 7 * week);
  }

  boolean isEven() {
    return kind == Kind.EVEN;
  }

  boolean isYearOfDays() {
    return kind == Kind.DAY_OF_YEAR;
  }

  void locate(double position) {
    double turns;
    if (kind == Kind.EVEN) {
      double fine = Math.floor((position + NUDGE) * (slots * parts / period));
      turns = Math.floor((fine + 0.5) / (slots * parts));
      int within = (int) Math.max(0, Math.min(slots * parts - 1, fine - turns * slots * parts));
      slot = within / parts;
      part = within % parts;
    } else {
      turns = (double) locateDay(dayOf.applyAsLong((long) Math.floor(position)));
    }
    visit = turns * slots + slot;
  }

  /** Returns the whole seasons since 1970. */
  private long locateDay(long day) {
    long month = Months.of(day);
    long year = Math.floorDiv(month, 12);
    int inMonth = (int) (day - Months.firstDay(month));
    if (kind == Kind.DAY_OF_MONTH) {
      slot = inMonth >= 27 && Months.firstDay(month + 1) == day + 1 ? LONGEST_MONTH - 1 : inMonth;
      return month;
    }
    if (kind == Kind.WEEK_OF_YEAR) {
      slot = (int) Math.min(WEEKS - 1, (day - Months.firstDay(12 * year)) / 7);
    } else {
      slot = Math.floorMod(month, 12) * SLOTS_IN_MONTH + inMonth / DAYS_IN_SLOT;
      part = inMonth % DAYS_IN_SLOT;
    }
    return year;
  }
}
