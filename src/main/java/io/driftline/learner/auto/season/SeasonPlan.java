package io.driftline.learner.auto.season;

import io.driftline.learner.Clock;
import io.driftline.learner.OpenDays;
import io.driftline.learner.Span;
import io.driftline.learner.auto.tuning.Regime;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongUnaryOperator;

/** Decides which seasons get a table, and how it is cut. The choices are part of the layout. */
public final class SeasonPlan {
  /** A season of up to this many steps has all its harmonics, and needs no table. */
  public static final double LONGEST_SHORT = 13.5;

  private static final long DAY = 86_400_000;
  private static final double YEAR = 365.25;
  // A day at five minutes. With the week in hours beside it, a key stays under 6 KB.
  // Finer data has half as many, and spends the rest on sharp detail.
  private static final int MOST_SLOTS = 288;
  private static final int MOST_SLOTS_OF_A_PAIR = 456;
  // A week that cannot have a slot for each step has one for each hour or half hour.
  private static final int HOURS = 24;
  // A longer season is read against a shorter one that fits into it at most this often.
  static final int MOST_REPEATS = 7;

  /**
   * One table.
   *
   * @param season the index of the season whose effect it is part of
   * @param repeats how often the table before it fits into this one, or 0 if they are unrelated
   */
  record Entry(String name, int season, double period, Cycle cycle, int repeats) {}

  final List<Entry> entries = new ArrayList<>();

  private final Regime regime;

  public SeasonPlan(List<Double> periods, Clock clock) {
    Span step = clock.step();
    double days = step == null ? 0 : (double) step.millis() / DAY;
    LongUnaryOperator dayOf =
        clock.hasClosedDays() ? open -> OpenDays.numbered(clock.days(), open) : day -> day;
    for (int season = 0; season < periods.size(); season++) {
      double period = periods.get(season);
      boolean year = Math.abs(period * days / clock.openShare() - YEAR) < 0.02;
      String name = "season " + period;
      if (year && days == 1) {
        entries.add(new Entry("day of the month", season, period / 12, Cycle.dayOfMonth(dayOf), 0));
        entries.add(new Entry(name, season, period, Cycle.dayOfYear(dayOf), 0));
      } else if (year && step != null && step.equals(new Span(1, Span.Unit.WEEK))) {
        entries.add(new Entry(name, season, period, Cycle.weekOfYear(), 0));
      } else if (period > LONGEST_SHORT) {
        entries.add(even(name, season, periods));
      }
    }
    if (entries.isEmpty()) {
      regime = periods.isEmpty() ? Regime.PLAIN : Regime.SHORT;
    } else {
      regime = days >= 1 ? Regime.DAILY : Regime.FAST;
    }
  }

  public Regime regime() {
    return regime;
  }

  private Entry even(String name, int season, List<Double> periods) {
    double period = periods.get(season);
    if (!entries.isEmpty()) {
      Entry before = entries.get(entries.size() - 1);
      double inner = periods.get(before.season);
      int repeats = (int) Math.rint(period / inner);
      if (before.repeats == 0
          && repeats > 2
          && repeats <= MOST_REPEATS
          && Math.abs(period - repeats * inner) < 1e-3) {
        int room = (MOST_SLOTS_OF_A_PAIR - before.cycle.slots) / repeats;
        int each =
            slots(
                inner,
                inner < room + 0.5
                    ? room
                    : room >= 2 * HOURS && before.cycle.parts == 1
                        ? 2 * HOURS
                        : Math.min(room, HOURS));
        return new Entry(name, season, period, Cycle.even(period, repeats * each), repeats);
      }
    }
    return new Entry(
        name,
        season,
        period,
        Cycle.even(period, slots(period, period < MOST_SLOTS + 0.5 ? MOST_SLOTS : MOST_SLOTS / 2)),
        0);
  }

  /** One for each step, or else as many as divide the period, so that edges fall between them. */
  private static int slots(double period, int most) {
    if (period < most + 0.5) {
      return (int) Math.rint(period);
    }
    for (int slots = most; 3 * slots > most; slots--) {
      if (period % slots == 0) {
        return slots;
      }
    }
    return most;
  }
}
