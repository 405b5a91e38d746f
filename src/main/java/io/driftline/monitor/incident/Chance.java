package io.driftline.monitor.incident;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** How often keys alert with no common cause, and how far a number of alerts goes beyond that. */
final class Chance {
  /** Alerts for each key and step: about what real metrics raise when nothing is wrong. */
  private static final double LEAST_RATE = 1 / 2000.0;

  /** Chance alerts bunch more than a binomial count does, so their rate is overstated. */
  private static final double MARGIN = 2;

  /** A step teaches at most this many times the rate, so that an outage hardly moves it. */
  private static final double MOST_TAUGHT = 2;

  private static final double MEMORY_STEPS = 200;

  /** A job counts as having begun with so many calm steps. */
  private static final double CALM_START = 10;

  /** Leaves "all keys alert" news, even in a job where most do. */
  private static final double LARGEST_SHARE = 0.5;

  private final GroupingClock clock;
  private long lastStep = Long.MIN_VALUE;

  /** Fading sums: of the shares of keys that alerted, and of the steps that have passed. */
  private double shares;

  private double steps = CALM_START;

  Chance(GroupingClock clock) {
    this.clock = clock;
  }

  /** Call first for each step. Only those with alerts count, as a restore may add others. */
  void advance(long step, boolean hasAlerts) {
    if (lastStep == Long.MIN_VALUE) {
      lastStep = step;
    } else if (hasAlerts && step > lastStep) {
      double kept = StrictMath.exp(-clock.stepsBetween(lastStep, step) / MEMORY_STEPS);
      shares *= kept;
      steps = kept * steps + (1 - kept) * MEMORY_STEPS;
      lastStep = step;
    }
  }

  void learn(int alerts, double keys) {
    double taught = Math.min(alerts, 1 + MOST_TAUGHT * keys * rate());
    shares += taught / Math.max(keys, alerts);
  }

  /**
   * The binomial log likelihood ratio of the share that alerted, against chance in so many steps.
   */
  double evidence(int alerted, double keys, long span) {
    double chance = Math.min(LARGEST_SHARE, rate() * span);
    double share = alerted / Math.max(keys, alerted);
    if (share <= chance) {
      return 0;
    }
    double ofTheRest =
        share == 1 ? 0 : (keys - alerted) * StrictMath.log((1 - share) / (1 - chance));
    return alerted * StrictMath.log(share / chance) + ofTheRest;
  }

  /** A low bar, for alerts next to an incident: twice what chance gives in a whole window. */
  boolean isExceeded(int alerted, double keys) {
    return alerted > 2 * keys * rate() * clock.window;
  }

  private double rate() {
    return Math.max(LEAST_RATE, MARGIN * shares / steps);
  }

  void write(DataOutput out) throws IOException {
    out.writeDouble(shares);
    out.writeDouble(steps);
    out.writeLong(lastStep);
  }

  void read(DataInput in) throws IOException {
    shares = in.readDouble();
    steps = in.readDouble();
    lastStep = in.readLong();
  }
}
