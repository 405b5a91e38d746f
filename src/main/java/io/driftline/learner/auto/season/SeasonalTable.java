package io.driftline.learner.auto.season;

import static io.driftline.math.SpecialFunctions.clamp;

import io.driftline.learner.Precision;
import io.driftline.learner.SlotAllocator;
import io.driftline.learner.auto.tuning.Constant;
import io.driftline.learner.auto.tuning.Tuning;

/**
 * What is usual in each slot of a long season. The events of one pass through a slot are a visit,
 * and are learnt together when it is over. A surprise is set aside once; if it comes again at the
 * next visit, it is a routine, and the slot takes it whole.
 */
final class SeasonalTable {
  // A surprise lies this many usual errors away.
  private static final double SURPRISE = 4.5;
  // A large effect may vary by this share of itself without being a surprise.
  private static final double LEEWAY = 0.6;
  // One that comes again is taken whole if it is this many times as far.
  private static final double ROUTINE = 1.5;
  // An effect of this many surprises towers over its season.
  private static final double TOWERING = 5;
  // Surprises on one side for this share of a season are a new level, not a new routine.
  private static final double LONGEST_ROUTINE = 0.5;
  private static final double LEAST_RATE = 0.02;
  private static final double MOST_RATE = 0.9;
  private static final int MOST_VISITS = 255;
  private static final int ERRORS_REMEMBERED = 30;
  // A slot's last error is a byte: 0 for none yet, and otherwise this many codes for each limit.
  private static final double NO_ERROR = 128;
  private static final double CODES_IN_LIMIT = 40;
  // Under review, the usual error is at most this many errors of a change.
  private static final double REVIEW_NOISE = 1.5;
  // The usual error is unknown until there have been this many.
  private static final int SETTLED = Baseline.WAKING;

  final Cycle cycle;

  private final Baseline baseline;
  private final double firstRate;
  private final double adaptation;
  private final double sharpness;
  private final int effects;
  private final int lastErrors;
  private final int visits;
  private final int total;
  private final int filled;
  private final int usualError;
  private final int errors;
  private final int rateChange;
  private final int runLength;
  private final int runTotal;
  private final int reviewEnd;
  private final int openVisit;
  private final int openTotal;
  private final int openEvents;

  SeasonalTable(String name, Cycle cycle, double firstRate, Tuning tuning, SlotAllocator slots) {
    this.cycle = cycle;
    this.firstRate = firstRate;
    adaptation = tuning.get(Constant.TABLE_ADAPTATION) / cycle.slots;
    sharpness = tuning.get(Constant.SHARPNESS);
    baseline = new Baseline(name, cycle.slots, tuning, slots);
    effects = slots.take(name + ": effects", cycle.slots, Precision.FLOAT);
    lastErrors = slots.take(name + ": last errors", cycle.slots, Precision.BYTE);
    visits = slots.take(name + ": visits", cycle.slots, Precision.BYTE);
    total = slots.take(name + ": sum and number of effects", 2);
    filled = total + 1;
    usualError = slots.take(name + ": usual error, errors, change of rate", 3);
    errors = usualError + 1;
    rateChange = usualError + 2;
    runLength = slots.take(name + ": length and sum of a run of surprises", 2);
    runTotal = runLength + 1;
    reviewEnd = slots.take(name + ": end of the review", 1);
    openVisit = slots.take(name + ": open visit, its sum and events", 3);
    openTotal = openVisit + 1;
    openEvents = openVisit + 2;
  }

  boolean isAwake(double[] state) {
    return baseline.isAwake(state);
  }

  boolean knows(double[] state, int slot) {
    return state[visits + slot] > 0;
  }

  /** The level around which the effects lie. */
  double centre(double[] state) {
    return baseline.level(state) + meanEffect(state);
  }

  /** A slot's distance from the centre; zero if it has had no visit. */
  double effect(double[] state, int slot) {
    return knows(state, slot) ? untilted(state, slot) - meanEffect(state) : 0;
  }

  /**
   * The located event's distance from its slot's mean along the season's curve. The gentler of the
   * slopes to the two neighbours is taken, which follows a smooth curve and keeps an edge sharp.
   */
  double ramp(double[] state) {
    int before = (cycle.slot + cycle.slots - 1) % cycle.slots;
    int after = (cycle.slot + 1) % cycle.slots;
    double own = untilted(state, cycle.slot);
    double rise = knows(state, before) ? own - untilted(state, before) : 0;
    double next = knows(state, after) ? untilted(state, after) - own : 0;
    double slope = rise * next <= 0 ? 0 : Math.abs(rise) < Math.abs(next) ? rise : next;
    return slope * ((cycle.part + 0.5) / cycle.parts - 0.5);
  }

  /** As much of an effect as stands clear of the noise of its slot. */
  double sharp(double[] state, int slot, double effect) {
    double ratio = sharpness * variance(state, slot) / (effect * effect);
    return ratio >= 0 ? effect / (1 + ratio * ratio * ratio) : 0;
  }

  /** The distance beyond which a value is a surprise, in a slot with no effect. */
  double tolerance(double[] state) {
    return SURPRISE * state[usualError];
  }

  /** The variance of a slot's estimate. */
  double variance(double[] state, int slot) {
    return state[usualError] * state[usualError] * gain(state, Math.max(1, state[visits + slot]));
  }

  /** The slot of the open visit, if the located event ends it, or else -1. */
  int endingSlot(double[] state) {
    return state[openEvents] > 0 && state[openVisit] != cycle.visit
        ? Math.floorMod((long) state[openVisit], cycle.slots)
        : -1;
  }

  /** Learns from the located event. */
  void learn(double[] state, double value) {
    int ending = endingSlot(state);
    if (ending >= 0) {
      close(state, ending, state[openTotal] / state[openEvents]);
      state[openTotal] = 0;
      state[openEvents] = 0;
    }
    state[openVisit] = cycle.visit;
    state[openTotal] += value;
    state[openEvents]++;
  }

  /** For one season, lets each slot take its next value whole if that is clearly not this noise. */
  void review(double[] state, double noise) {
    state[reviewEnd] = cycle.visit + cycle.slots;
    state[usualError] = Math.min(state[usualError], REVIEW_NOISE * noise);
  }

  /** Fills the table from another model's curve, as if this many seasons had been seen. */
  void resume(double[] state, double level, double[] curve, double error, int seasons) {
    baseline.resume(state, cycle.visit, level, seasons);
    for (int slot = 0; slot < cycle.slots; slot++) {
      set(state, slot, curve[slot], seasons);
    }
    state[usualError] = error;
    state[errors] = ERRORS_REMEMBERED;
  }

  private void close(double[] state, int slot, double value) {
    if (state[filled] == 0) {
      baseline.begin(state, state[openVisit], value);
    }
    baseline.advance(state, state[openVisit]);
    double error = value - baseline.level(state) - untilted(state, slot);
    if (!knows(state, slot)) {
      set(state, slot, error, 1);
      return;
    }
    double effect = effect(state, slot);
    double limit =
        state[errors] < SETTLED ? Double.MAX_VALUE : tolerance(state) + LEEWAY * Math.abs(effect);
    double last =
        state[lastErrors + slot] == 0 ? 0 : (state[lastErrors + slot] - NO_ERROR) / CODES_IN_LIMIT;
    if (takesWhole(state, slot, error, limit, last)) {
      set(state, slot, state[effects + slot] + error, 1);
      state[lastErrors + slot] = NO_ERROR;
      followRun(state, 0);
      return;
    }
    double bounded = clamp(error, -limit, limit);
    double rest = baseline.learn(state, bounded);
    double count = Math.min(MOST_VISITS, state[visits + slot] + 1);
    set(state, slot, state[effects + slot] + gain(state, count) * rest, count);
    adapt(state, count > 2 && bounded == error ? error * clamp(last, -1, 1) * limit : 0);
    state[lastErrors + slot] =
        NO_ERROR + (error == 0 ? 0 : Math.rint(CODES_IN_LIMIT * clamp(error / limit, -3, 3)));
    followRun(state, bounded == error ? 0 : error);
    if (state[runLength] <= SETTLED) {
      state[errors] = Math.min(state[errors] + 1, Math.max(ERRORS_REMEMBERED, cycle.slots));
      boolean settled = state[usualError] > 0 && state[errors] > SETTLED;
      double size = settled ? Math.min(Math.abs(error), tolerance(state)) : Math.abs(error);
      state[usualError] += (size - state[usualError]) / state[errors];
    }
  }

  /** Whether a slot's past is to be dropped for this value. The last error is in limits. */
  private boolean takesWhole(double[] state, int slot, double error, double limit, double last) {
    double size = Math.abs(error);
    if (state[reviewEnd] != 0 && state[openVisit] < state[reviewEnd]) {
      return size > tolerance(state) / 2;
    }
    if (size > limit && state[visits + slot] == 1) {
      // What was seen only once and is now gone was a freak; so may be what was taken whole.
      double effect = effect(state, slot);
      boolean gone = Math.abs(effect + error) < Math.abs(effect) / 2;
      // A towering value is cut down when it is first seen, so a larger one confirms it.
      boolean confirmed = effect * error > 0 && Math.abs(effect) > TOWERING * tolerance(state);
      return gone || confirmed || state[lastErrors + slot] != 0;
    }
    return size > ROUTINE * limit && last * Math.signum(error) > 1;
  }

  /** A slot that errs as it did last time is learnt too slowly, and the other way round. */
  private void adapt(double[] state, double product) {
    if (state[usualError] * state[usualError] > 0) {
      double change = adaptation * clamp(product / (state[usualError] * state[usualError]), -4, 4);
      state[rateChange] =
          clamp(state[rateChange] + change, LEAST_RATE - firstRate, MOST_RATE - firstRate);
    }
  }

  private void followRun(double[] state, double surprise) {
    if (surprise * state[runTotal] <= 0) {
      state[runLength] = 0;
      state[runTotal] = 0;
    }
    state[runLength] += surprise == 0 ? 0 : 1;
    state[runTotal] += surprise;
    if (state[runLength] > LONGEST_ROUTINE * cycle.slots) {
      baseline.shift(state, surprise);
      state[runLength] = 0;
      state[runTotal] = 0;
    }
  }

  private double gain(double[] state, double count) {
    return Math.max(firstRate + state[rateChange], 1 / count);
  }

  private double untilted(double[] state, int slot) {
    return state[effects + slot] - baseline.tiltAt(state, slot);
  }

  private double meanEffect(double[] state) {
    return state[total] / Math.max(1, state[filled]) - baseline.meanTilt(state);
  }

  private void set(double[] state, int slot, double effect, double count) {
    double stored = (float) effect;
    state[total] += stored - state[effects + slot];
    state[filled] += knows(state, slot) ? 0 : 1;
    state[effects + slot] = stored;
    state[visits + slot] = count;
  }
}
