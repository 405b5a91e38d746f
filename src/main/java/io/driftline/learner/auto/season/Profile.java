package io.driftline.learner.auto.season;

import static io.driftline.math.SpecialFunctions.clamp;

import io.driftline.learner.SlotAllocator;
import io.driftline.learner.auto.tuning.Constant;
import io.driftline.learner.auto.tuning.Tuning;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A key's seasonal tables, and what they expect at one position. They learn on their own, so that a
 * candidate with a quick level cannot hide a season from them. Each candidate then learns how far
 * to believe each table.
 *
 * <p>Where a day fits into a week, the day's table draws the typical day, and the week's says how
 * this weekday differs from the typical one.
 */
public final class Profile {
  private static final int SHAPES_OF_A_WEEK = 16;
  private static final int SHAPES = 8;
  // Another model's curve counts for at most this many seasons.
  private static final int RESUMED_SEASONS = 3;
  private static final int WEEKDAYS = 7;
  // 1 January 1970 was a Thursday.
  private static final int SUNDAY = 3;

  /** Each table's effect, after {@link #read}. */
  public final double[] effects;

  /** The part of each that is beyond doubt. */
  public final double[] sharp;

  /** How a Sunday differs from this day at this time, after {@link #read}; 0 if that is unknown. */
  public double sunday;

  private final SeasonPlan.Entry[] entries;
  private final SeasonalTable[] tables;
  private final @Nullable SharpDetail[] details;
  private final EdgeRecord[] edges;
  // Each effect as its table draws it, believed or not.
  private final double[] drawn;
  private final double[] ramps;
  private final double[] sorted = new double[SeasonPlan.MOST_REPEATS];

  public Profile(SeasonPlan plan, Tuning tuning, SlotAllocator slots) {
    entries = plan.entries.toArray(SeasonPlan.Entry[]::new);
    tables = new SeasonalTable[entries.length];
    details = new SharpDetail[entries.length];
    effects = new double[entries.length];
    sharp = new double[entries.length];
    drawn = new double[entries.length];
    edges = new EdgeRecord[entries.length];
    ramps = new double[entries.length];
    for (int i = 0; i < entries.length; i++) {
      SeasonPlan.Entry entry = entries[i];
      double rate =
          tuning.get(
              entry.repeats() > 0 || !isMain(i) ? Constant.MINOR_TABLE_RATE : Constant.TABLE_RATE);
      tables[i] = new SeasonalTable(entry.name(), entry.cycle(), rate, tuning, slots);
      edges[i] = new EdgeRecord(entry.name(), entry.cycle().slots, !isMain(i), slots);
      if (entry.cycle().parts > 1) {
        int shapes = entry.repeats() > 0 ? SHAPES_OF_A_WEEK : SHAPES;
        details[i] = new SharpDetail(entry.name(), entry.cycle(), shapes, slots);
      }
    }
  }

  /** The index of the season that a table belongs to. */
  public int season(int table) {
    return entries[table].season();
  }

  /** Whether a table spans its whole season, unlike that of the days of the month. */
  public boolean isMain(int table) {
    return table + 1 == entries.length || season(table + 1) != season(table);
  }

  /** Whether a table has seen a whole season. Until then its effect is zero. */
  public boolean isAwake(double[] state, int table) {
    return tables[table].isAwake(state);
  }

  /** The value to which a table's effect is added, after {@link #read}. */
  public double base(double[] state, int table) {
    return centre(state, table) + (entries[table].repeats() > 0 ? effects[table - 1] : 0);
  }

  /** The level around which a table's effects lie. */
  public double centre(double[] state, int table) {
    return tables[entries[table].repeats() > 0 ? table - 1 : table].centre(state);
  }

  /** The last value, less the tables' effects. */
  public double lastRest(double[] state) {
    return edges[0].lastRest(state);
  }

  /** Whether a table is cut evenly, and not by the calendar's months or years. */
  public boolean isEven(int table) {
    return tables[table].cycle.isEven();
  }

  /** Whether a table is that of a week of days. */
  public boolean isWeek(int table) {
    return entries[table].repeats() == WEEKDAYS;
  }

  /** The variance of a table's effect, after {@link #read}. */
  public double variance(double[] state, int table) {
    return tables[table].variance(state, tables[table].cycle.slot);
  }

  public void read(double[] state, double position) {
    sunday = 0;
    for (int i = 0; i < tables.length; i++) {
      SeasonalTable table = tables[i];
      table.cycle.locate(position);
      int slot = table.cycle.slot;
      effects[i] = 0;
      sharp[i] = 0;
      drawn[i] = 0;
      ramps[i] = 0;
      if (table.isAwake(state) && table.knows(state, slot)) {
        int repeats = entries[i].repeats();
        double effect = table.effect(state, slot);
        if (repeats == WEEKDAYS) {
          int day = table.cycle.slots / WEEKDAYS;
          int same = SUNDAY * day + slot % day;
          sunday = table.knows(state, same) ? table.effect(state, same) - effect : 0;
        }
        ramps[i] = repeats == 0 && table.cycle.parts > 1 ? table.ramp(state) : 0;
        effect += repeats > 0 ? -typical(state, table, repeats) : ramps[i];
        SharpDetail detail = details[i];
        double inside = detail == null ? 0 : detail.effect(state);
        drawn[i] = effect + inside;
        effects[i] = edges[i].standing(state) * drawn[i];
        sharp[i] = edges[i].belief(state) * (table.sharp(state, slot, effect) + inside);
      }
    }
  }

  /**
   * Learns from a value that is free of all other effects, after {@link #read}.
   *
   * @param screened the same, or what was expected if it is an outlier
   */
  public void learn(double[] state, double value, double screened) {
    double unexplained = value;
    for (int i = 0; i < tables.length; i++) {
      unexplained -= counted(i);
    }
    double shorter = 0;
    for (int i = 0; i < tables.length; i++) {
      edges[i].learn(state, drawn[i], unexplained + counted(i) - drawn[i]);
      double rest = value - shorter - (isDayInsideWeek(i) ? drawn[i + 1] : 0);
      SharpDetail detail = details[i];
      if (detail != null) {
        detail.learn(
            state,
            tables[i].endingSlot(state),
            rest - ramps[i],
            !tables[i].isAwake(state) && entries[i].repeats() > 0);
      }
      if (tables[i].cycle.isYearOfDays() && !tables[i].knows(state, tables[i].cycle.slot)) {
        // One wild day would lift its whole slot a year later. If it comes again, the detail has
        // it.
        rest += screened - value;
      }
      tables[i].learn(state, entries[i].repeats() > 0 ? rest + drawn[i - 1] : rest);
      shorter += counted(i);
    }
  }

  /**
   * Fills the tables of those seasons that another model has seen whole.
   *
   * @param level that around which its curves lie
   * @param error the usual error of a slot
   */
  public void resume(
      double[] state, double position, double events, Curves curves, double level, double error) {
    // A week comes before its day, which takes what the week leaves.
    for (int i = tables.length - 1; i >= 0; i--) {
      int inner = entries[i].repeats() > 0 ? i - 1 : i;
      int outer = isDayInsideWeek(i) && tables[i + 1].isAwake(state) ? i + 1 : i;
      if (isMain(i) && events > entries[i].period()) {
        Cycle cycle = tables[i].cycle;
        double[] sums = new double[cycle.slots];
        double[] counts = new double[cycle.slots];
        double span = entries[outer].period();
        double stride =
            Math.max(1, Math.floor(entries[inner].period() / tables[inner].cycle.slots));
        for (double steps = 0; steps < span; steps += stride) {
          read(state, position + steps);
          double effect = curves.effect(season(inner), steps);
          sums[cycle.slot] +=
              inner == outer ? effect : effect + curves.effect(season(outer), steps) - drawn[outer];
          counts[cycle.slot]++;
        }
        Arrays.setAll(sums, slot -> sums[slot] / Math.max(1, counts[slot]));
        cycle.locate(position);
        edges[i].believe(state);
        tables[i].resume(
            state,
            level,
            sums,
            error,
            (int) clamp(events / entries[i].period(), 2, RESUMED_SEASONS));
      }
    }
  }

  /** Lets every slot be learnt again, as after a change of scale. */
  public void review(double[] state) {
    for (int i = 0; i < tables.length; i++) {
      if (tables[i].isAwake(state)) {
        tables[i].review(state, edges[i].usualChange(state));
      }
    }
  }

  /** A day and its week only make sense together. Other tables pass on no doubtful effect. */
  private double counted(int table) {
    boolean paired = entries[table].repeats() > 0 || isDayInsideWeek(table);
    return paired ? drawn[table] : sharp[table];
  }

  /** Whether a table's season repeats inside that of the next table, as a day does in a week. */
  private boolean isDayInsideWeek(int table) {
    return table + 1 < entries.length && entries[table + 1].repeats() > 0;
  }

  /**
   * Notes that a table has just woken. Its effect's beginning is no edge. If it is a week's, a day
   * whose edges have failed to come has been blurred by the weekend, and is learnt again.
   */
  public void wake(double[] state, int table) {
    edges[table].begin(state, drawn[table]);
    if (entries[table].repeats() > 0 && edges[table - 1].hasFailed(state)) {
      tables[table - 1].review(state, edges[table - 1].usualChange(state));
      edges[table - 1].believe(state);
    }
  }

  /** The mean at this time of the shorter season, in which no one repeat counts for much. */
  private double typical(double[] state, SeasonalTable table, int repeats) {
    int each = table.cycle.slots / repeats;
    int count = 0;
    for (int slot = table.cycle.slot % each; slot < table.cycle.slots; slot += each) {
      if (table.knows(state, slot)) {
        double effect = table.effect(state, slot);
        int at = count++;
        for (; at > 0 && sorted[at - 1] > effect; at--) {
          sorted[at] = sorted[at - 1];
        }
        sorted[at] = effect;
      }
    }
    double median = sorted[count / 2];
    double reach = table.tolerance(state);
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += clamp(sorted[i] - median, -reach, reach);
    }
    return median + sum / count;
  }
}
