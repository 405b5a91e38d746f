package io.driftline.learner.auto;

import static io.driftline.math.SpecialFunctions.clamp;

import io.driftline.calendar.Holidays;
import io.driftline.learner.Precision;
import io.driftline.learner.SlotAllocator;

/**
 * The effect of each holiday on each scale. An occurrence is measured against the level just before
 * it, and learnt as one observation when it is over. With steps under a day, a key also learns how
 * far its holidays take the shape of a Sunday.
 */
final class LearntHolidays {
  // Prior variances, in those of a forecast: of a holiday, and of a day before or after it.
  private static final double DAY_PRIOR = 0.3;
  private static final double NEIGHBOUR_PRIOR = 0.1;
  // Among zeros one sale says little.
  private static final double SPARSE_SHARE = 0.1;
  // An error beyond this many variances shows that the prior was too small.
  private static final double UNMISTAKABLE = 9;
  // An effect is the mean of about this many of its last occurrences.
  private static final double MOST_OCCURRENCES = 6;
  private static final double FIRST_LIKENESS = 0.5;
  // That guess counts for this many squared noises of difference from Sunday.
  private static final double LIKENESS_PRIOR = 30;

  private final Ensemble[] ensembles;
  private final int first;
  private final boolean[] itself;
  // A holiday's record has an effect and a sum of errors for each scale. Then come the events of
  // this occurrence, the occurrences, the sum of standardised errors, and the last mean of those.
  private final int[] records;
  private final int events;
  private final int occurrences;
  private final int surprise;
  private final int levels;
  private final int likeness;

  /** After {@link #project}: the variance of the effects, in those of a forecast. */
  double doubt;

  private boolean dayOff;

  /** The holidays' fields start at {@code first} among an event's values. */
  LearntHolidays(Holidays holidays, int first, Ensemble[] ensembles, SlotAllocator slots) {
    this.ensembles = ensembles;
    this.first = first;
    events = 2 * ensembles.length;
    occurrences = events + 1;
    surprise = events + 2;
    records =
        holidays.names().stream()
            .mapToInt(name -> slots.take(name, surprise + 2, Precision.FLOAT))
            .toArray();
    itself = new boolean[records.length];
    for (int i = 0; i < itself.length; i++) {
      itself[i] = holidays.isDayItself(i);
    }
    levels =
        records.length == 0
            ? 0
            : slots.take(
                "levels before a holiday, and whether they are known", ensembles.length + 1);
    likeness = records.length == 0 ? 0 : slots.take("likeness of holidays to Sundays", 2);
  }

  int count() {
    return records.length;
  }

  double effect(double[] state, int holiday, int scale) {
    return state[records[holiday] + scale];
  }

  /** The variance of an effect, in those of a forecast. */
  double variance(double[] state, int holiday, boolean sparse) {
    double prior = (itself[holiday] ? DAY_PRIOR : NEIGHBOUR_PRIOR) * (sparse ? SPARSE_SHARE : 1);
    return 1 / (1 / prior + state[records[holiday] + occurrences]);
  }

  /** Sets each ensemble's offset, given how a Sunday differs from this day on each scale. */
  void project(double[] state, double[] values, double[] sundays, boolean sparse) {
    doubt = 0;
    dayOff = false;
    for (Ensemble ensemble : ensembles) {
      ensemble.offset = 0;
    }
    for (int i = 0; i < records.length; i++) {
      if (days(values, i) > 0) {
        doubt += variance(state, i, sparse);
        dayOff |= itself[i];
        for (int scale = 0; scale < ensembles.length; scale++) {
          ensembles[scale].offset += days(values, i) * effect(state, i, scale);
        }
      }
    }
    for (int scale = 0; dayOff && scale < ensembles.length; scale++) {
      ensembles[scale].offset += likeness(state) * sundays[scale];
    }
  }

  /** Learns from an event, after the ensembles are projected and before they learn. */
  void learn(
      double[] state, double[] values, double y, double[] sundays, int leader, boolean sparse) {
    if (records.length == 0 || state[levels + ensembles.length] == 0) {
      return;
    }
    for (int i = 0; i < records.length; i++) {
      if (days(values, i) > 0) {
        note(state, i, y, variance(state, i, sparse) / doubt / days(values, i), leader);
      } else if (state[records[i] + events] > 0) {
        close(state, i, leader, sparse);
      }
    }
    if (dayOff && sundays[leader] != 0) {
      double deviation = Math.sqrt(ensembles[leader].variance);
      double sunday = clamp(sundays[leader] / deviation, -30, 30);

      double error = clamp(error(state, leader, y) / deviation, -30, 30);
      state[likeness] += sunday * (error + likeness(state) * sunday);
      state[likeness + 1] += sunday * sunday;
    }
  }

  /** Remembers the levels after an event that was on no holiday. */
  void settle(double[] state) {
    if (records.length > 0 && doubt == 0) {
      for (int scale = 0; scale < ensembles.length; scale++) {
        state[levels + scale] = ensembles[scale].level(state);
      }
      state[levels + ensembles.length] = 1;
    }
  }

  private double likeness(double[] state) {
    return clamp(
        (state[likeness] + LIKENESS_PRIOR * FIRST_LIKENESS)
            / (state[likeness + 1] + LIKENESS_PRIOR),
        0,
        1.2);
  }

  private double days(double[] values, int holiday) {
    return first + holiday < values.length ? values[first + holiday] : 0;
  }

  private double error(double[] state, int scale, double y) {
    Ensemble ensemble = ensembles[scale];
    double error =
        ensemble.axis.scaled(y) - ensemble.mean + ensemble.level(state) - state[levels + scale];
    return clamp(error, -1e30, 1e30);
  }

  private void note(double[] state, int holiday, double y, double share, int leader) {
    int at = records[holiday];
    for (int scale = 0; scale < ensembles.length; scale++) {
      add(state, at + ensembles.length + scale, share * error(state, scale, y));
    }
    add(
        state,
        at + surprise,
        clamp(error(state, leader, y) / Math.sqrt(ensembles[leader].variance), -1e3, 1e3));
    add(state, at + events, 1);
  }

  private void close(double[] state, int holiday, int leader, boolean sparse) {
    int at = records[holiday];
    double count = state[at + events];
    double error = state[at + surprise] / count;
    double square = error * error;
    double seen = state[at + occurrences];
    double variance = variance(state, holiday, sparse);
    double gain = variance / (1 + variance);
    if (square > UNMISTAKABLE) {
      // It is believed if it is the first, if it comes again, or if it takes back a first that was.
      double last = state[at + surprise + 1];
      boolean again = last * Math.signum(error) > Math.sqrt(UNMISTAKABLE);
      boolean undone = seen == 1 && error * effect(state, holiday, leader) < 0;
      boolean believed = (seen == 0 || again || undone) && !sparse;
      gain =
          believed
              ? Math.max(gain, 1 - UNMISTAKABLE / square)
              : gain * Math.sqrt(UNMISTAKABLE / square);
    }
    state[at + surprise + 1] = (float) error;
    for (int scale = 0; scale < ensembles.length; scale++) {
      add(state, at + scale, gain * state[at + ensembles.length + scale] / count);
      state[at + ensembles.length + scale] = 0;
    }
    state[at + occurrences] = Math.min(MOST_OCCURRENCES, seen + 1);
    state[at + events] = 0;
    state[at + surprise] = 0;
  }

  private static void add(double[] state, int at, double amount) {
    state[at] = (float) (state[at] + amount);
  }
}
