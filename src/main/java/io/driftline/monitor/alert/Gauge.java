package io.driftline.monitor.alert;

import static io.driftline.monitor.alert.MemoryPlan.narrow;

/** One {@link Measure} of a key, and the fading record of how far it has gone up and down. */
final class Gauge {
  // A record halves in this many events.
  private static final double HALF_LIFE = 5300;
  // A young model errs more than it will, so its records halve in this many times its age.
  private static final double AGES = 4.5;
  // A record must be passed by this share of itself, besides the measure's margin.
  private static final double SHARE = 0.05;
  // A young key has seen little of itself: at this many events its bars are doubled.
  private static final double YOUTH = 30;
  // An event enters a mean as at most this many records, so that one freak does not carry it.
  private static final double MOST_INPUT = 2.8;
  // News of more than this many bars raises the record no further.
  private static final double MOST_NEWS = 8;
  // Of Gaussian noise, in standard deviations: the mean size, and the record of a long series.
  private static final double MEAN_SIZE = 0.8;
  private static final double LONG_RECORD = 3.5;

  private final Measure measure;
  private final int mean;
  private final int spread;
  private final int records;
  private final int peak;

  /** The measure at the event last read. */
  double value;

  /** What that event put into it. */
  double input;

  Gauge(Measure measure, MemoryPlan plan) {
    this.measure = measure;
    mean = plan.take(measure.isMean() ? 1 : 0);
    spread = plan.take(1);
    records = plan.take(2);
    peak = plan.take(1);
  }

  /** Starts as if it had watched noise of this deviation, with this one large value among it. */
  void resume(float[] memory, double deviation, double large) {
    double own = deviation / Math.sqrt(2 * measure.events - 1);
    double record = LONG_RECORD * own;
    memory[spread] = narrow(MEAN_SIZE * own);
    // Halfway to it on a log scale, since it may have been a freak.
    memory[records] = narrow(Math.max(record, Math.sqrt(record * Math.max(0, large))));
    memory[records + 1] = narrow(Math.max(record, Math.sqrt(record * Math.max(0, -large))));
  }

  /** The mean size of the measure. */
  double spread(float[] memory) {
    return memory[spread];
  }

  /** The record on the side of this value. */
  double record(float[] memory, double side) {
    return memory[records + (side > 0 ? 0 : 1)];
  }

  /**
   * Takes an event in.
   *
   * @param overdue whether the record has waited long enough for an excursion to end
   */
  void read(float[] memory, double raw, Scales scales, boolean overdue) {
    input = raw;
    value = raw;
    if (measure.isMean()) {
      double reach = Math.max(memory[records], memory[records + 1]) + memory[spread];
      input = MemoryPlan.within(raw, MOST_INPUT * Math.max(reach, scales.halfWidth));
      value = memory[mean] + (input - memory[mean]) / measure.events;
      memory[mean] = narrow(value);
    }
    double pending = memory[peak];
    boolean inside = Math.abs(value) <= record(memory, value) || value * pending < 0;
    if (pending != 0 && (inside || overdue || scales.events < YOUTH)) {
      raiseRecord(memory, pending, scales);
    }
  }

  /** The size of the measure last read, over the bar that news must pass. */
  double strength(float[] memory, Scales scales, double allowance) {
    return value == 0 ? 0 : Math.abs(value) / bar(memory, value, scales, allowance);
  }

  /** Learns from the event last read. Returns whether it is in an excursion beyond its record. */
  boolean learn(float[] memory, Scales scales) {
    double size = Math.abs(value);
    double record = record(memory, value);
    if (size > record && size > Math.abs(memory[peak])) {
      memory[peak] = narrow(value);
    }
    double tamed = Math.min(size, Math.max(2 * record, scales.halfWidth));
    memory[spread] = narrow(memory[spread] + scales.weight * (tamed - memory[spread]));
    double fade =
        1
            - Math.log(2)
                / (measure.isOfForecast() ? Math.min(HALF_LIFE, AGES * scales.events) : HALF_LIFE);
    memory[records] = narrow(memory[records] * fade);
    memory[records + 1] = narrow(memory[records + 1] * fade);
    return memory[peak] != 0;
  }

  /** Forgets the excursion that it is in, since what it measures from has moved. */
  void recentre(float[] memory) {
    memory[peak] = 0;
    clearMean(memory);
  }

  void clearMean(float[] memory) {
    if (measure.isMean()) {
      memory[mean] = 0;
    }
  }

  /** What news on this side must pass. */
  double bar(float[] memory, double side, Scales scales) {
    return bar(memory, side, scales, 1);
  }

  /** The allowance is the share of the usual one for chance that is made. */
  private double bar(float[] memory, double side, Scales scales, double allowance) {
    double passed =
        record(memory, side) * (1 + SHARE)
            + allowance * measure.margin * memory[spread]
            + measure.visible * scales.swing;
    return Math.max(passed * (1 + YOUTH / scales.events), allowance * measure.floor * scales.error);
  }

  /**
   * News raises the record only a little past the bar. So one freak does not deafen a key, its
   * second and third outage are still news, and what keeps coming is not.
   */
  private void raiseRecord(float[] memory, double pending, Scales scales) {
    double size = Math.abs(pending);
    // A key that has stood still has no bar to start from.
    double bar = Math.max(bar(memory, pending, scales), scales.halfWidth / 2);
    double raised =
        size <= bar ? size : bar * Math.pow(Math.min(size / bar, MOST_NEWS), measure.habituation);
    int at = records + (pending > 0 ? 0 : 1);
    memory[at] = narrow(Math.max(memory[at], raised));
    memory[peak] = 0;
  }
}
