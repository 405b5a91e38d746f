package io.driftline.monitor.alert;

import java.util.Arrays;

/**
 * Says whether one entry of a response is news. A model's tail probability is a poor judge of that,
 * since real series stray from any model, each in its own way. So news is what passes the key's own
 * record on one of four {@link Measure}s. Call {@link #read}, ask, and then {@link #learn}.
 */
final class Detector {
  // An error beyond this score and this many mean errors may be part of a routine.
  private static final double NOTABLE_SCORE = 3;
  private static final double NOTABLE_SIZE = 4;
  // From here the count goes back to half, to stay exact in a float.
  private static final int MOST_EVENTS = 8_000_000;
  // Records that are taken over count as this many events.
  private static final int RESUMED_EVENTS = 100;
  // Its usual value must then be learnt, from so many events and a week of hours, or the keys of an
  // upgraded job would all alert on their first weekend.
  private static final double RESUMED_WAIT = 60;
  private static final double RESUMED_HOURS = 8 * 24;
  // So many events teach a new key's records before any is judged.
  private static final int FIRST_EVENTS = 8;
  // A model that has believed garbage is vague for a while. Where a key's record is under the first
  // number of mean errors, half its interval counts for at most the second.
  private static final double CALM_RECORD = 12;
  private static final double MOST_HALF_WIDTH = 16;
  // A usual value of this many mean errors stands clear of zero.
  private static final double CLEAR_OF_ZERO = 2.7;
  // A value is ordinary within this many mean departures, and far out at twice that.
  private static final double ORDINARY = 3;

  // The records are on the wrong scale if so many moves in a row are under this share of the mean
  // error, or if at a new level half the interval is this many mean errors.
  private static final int DWARFED_EVENTS = 50;
  private static final int DWARFED_AT_NEW_LEVEL = 3;
  private static final double DWARFED = 0.01;
  private static final double TOWERING = 15;

  private static final Measure[] MEASURES = Measure.values();

  final Gauges gauges;
  final Stillness stillness;

  private final Pace pace;
  private final UsualValue usual;
  private final Routines routines;
  private final Promises promises;
  private final int events;
  private final int headStart;
  private final int dwarfed;
  private final int end;

  /** The distance of the sample last read from the usual value. */
  double departure;

  private double reach;

  Detector(Pace pace, boolean regressors, MemoryPlan plan) {
    this.pace = pace;
    events = plan.take(1);
    headStart = plan.take(1);
    dwarfed = plan.take(1);
    gauges = new Gauges(pace, regressors, plan);
    usual = new UsualValue(pace.perHour(), plan);
    stillness = new Stillness(plan);
    routines = new Routines(pace.perHour() > 0, plan);
    promises = new Promises(plan);
    end = plan.size();
  }

  /** Starts the forecast's records from errors of a known size, with one large one among them. */
  void resume(float[] memory, double usualError, double largeError) {
    gauges.get(Measure.ERROR).resume(memory, usualError, largeError);
    gauges.get(Measure.MEAN_ERROR).resume(memory, usualError, largeError / 2);
    promises.resume(memory);
    memory[headStart] = RESUMED_EVENTS;
  }

  /** Returns false for a key's first sample, which is only the place to measure from. */
  boolean read(float[] memory, Sample sample) {
    int count = (int) memory[events];
    memory[events] = count < MOST_EVENTS ? count + 1 : MOST_EVENTS / 2f;
    if (count <= 0) {
      usual.begin(memory, sample.y);
      stillness.begin(memory, sample.y);
      return false;
    }
    int age = count + (int) memory[headStart];
    double meanError = gauges.get(Measure.ERROR).spread(memory);
    reach = sample.reach;
    boolean calm = isCalm(memory, count);
    double halfWidth = calm ? Math.min(reach, MOST_HALF_WIDTH * meanError) : reach;
    double needed =
        age > count ? Math.max(RESUMED_WAIT, RESUMED_HOURS * pace.perHour()) : FIRST_EVENTS;
    gauges.ofUsual.set(count, needed, meanError, usual.swing(memory), halfWidth);
    gauges.ofForecast.set(age, FIRST_EVENTS, meanError, usual.swing(memory), halfWidth);
    stillness.note(memory, sample, gauges.ofUsual, age);
    if (stillness.launched && pace.perHour() == 0) {
      restart(memory);
      return read(memory, sample);
    }
    departure = usual.departure(memory, sample);
    double jump = sample.expected - stillness.stood;
    boolean idle = promises.wasIdle(memory, sample.error(), departure, jump, gauges.ofUsual);
    boolean exempt = idle || stillness.wobbles || sample.returned;
    gauges.read(memory, sample, departure, jump, exempt);
    // A bursty key falls to zero all the time, and its usual value is lost among its errors.
    if (!exempt && (calm || sample.y - departure > CLEAR_OF_ZERO * meanError)) {
      gauges.weighCollapse(sample);
    }
    if (idle) {
      gauges.get(Measure.MEAN_ERROR).clearMean(memory);
    }
    return true;
  }

  /** The departure within which a value is ordinary. */
  double tolerance(float[] memory) {
    return ORDINARY * gauges.get(Measure.DEPARTURE).spread(memory);
  }

  /** The departure on this side that would be news even if the forecast had stayed at the usual. */
  double farOut(float[] memory, double side) {
    return Math.max(
        2 * tolerance(memory), gauges.get(Measure.ERROR).bar(memory, side, gauges.ofForecast));
  }

  boolean isRoutine(float[] memory, Sample sample) {
    double days = gauges.ofUsual.events / (pace.perHour() * UsualValue.HOURS);
    return routines.explain(memory, sample.error(), sample.day, days);
  }

  /**
   * Learns from the sample last read.
   *
   * @param displaced whether the series is in lasting trouble, which says nothing of its swing
   */
  void learn(float[] memory, Sample sample, boolean displaced) {
    Scales scales = gauges.ofUsual;
    if (isNotable(sample)) {
      routines.note(memory, MemoryPlan.bounded(sample.error()), sample.day);
    }
    gauges.learn(memory);
    if (!displaced) {
      usual.learnSwing(memory, sample.y, scales);
    }
    usual.learn(memory, gauges.get(Measure.MEAN_DEPARTURE).input, scales);
    if (!stillness.same) {
      memory[dwarfed] = Math.abs(sample.error()) < DWARFED * scales.error ? memory[dwarfed] + 1 : 0;
    }
    // Garbage among the first values has left records that nothing can pass.
    if (memory[dwarfed] >= Math.max(DWARFED_EVENTS, scales.events / 2)) {
      restart(memory);
    }
  }

  /** Takes this departure as usual from now on. */
  void acceptLevel(float[] memory, double level) {
    usual.shift(memory, level);
    gauges.get(Measure.DEPARTURE).recentre(memory);
    gauges.get(Measure.MEAN_DEPARTURE).recentre(memory);
    // After a change of unit, the old records mean nothing.
    Scales scales = gauges.ofUsual;
    if (memory[dwarfed] >= DWARFED_AT_NEW_LEVEL || reach > TOWERING * scales.error) {
      restart(memory);
    }
  }

  /** Whether its errors have a scale of their own, as those of a still or bursty key have not. */
  private boolean isCalm(float[] memory, int count) {
    Gauge errors = gauges.get(Measure.ERROR);
    double record = Math.max(errors.record(memory, 1), errors.record(memory, -1));
    return record < CALM_RECORD * errors.spread(memory) && !stillness.isStill(memory, count);
  }

  private boolean isNotable(Sample sample) {
    for (Measure measure : MEASURES) {
      if (gauges.strength(measure) > 1) {
        return true;
      }
    }
    return stillness.moved
        || (Math.abs(sample.score) > NOTABLE_SCORE
            && Math.abs(sample.error()) > NOTABLE_SIZE * gauges.ofUsual.error
            && gauges.ofUsual.error > 0);
  }

  private void restart(float[] memory) {
    Arrays.fill(memory, events, end, 0);
  }
}
