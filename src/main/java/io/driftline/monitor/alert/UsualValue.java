package io.driftline.monitor.alert;

import static io.driftline.monitor.alert.MemoryPlan.narrow;

/**
 * Where a key's values have lain for a long time, by the hour if it reports that often. Unlike the
 * forecast, it does not follow what is happening now.
 */
final class UsualValue {
  static final int HOURS = 24;
  // An hour's value is the mean of about this many days; without hours, of this many events.
  private static final double DAYS = 17;
  private static final double EVENTS = 100;
  // A value counts towards the swing as at most this many swings.
  private static final double MOST_SWINGS = 10;

  private final double perHour;
  private final int base;
  private final int mean;
  private final int swing;
  // Distances from the base at each full hour. Zero stands for an hour that has not been seen.
  private final int hours;

  private int before;
  private int after;
  private double share;

  /** With no events an hour, it keeps no hours. */
  UsualValue(double perHour, MemoryPlan plan) {
    this.perHour = perHour;
    base = plan.take(2);
    mean = plan.take(1);
    swing = plan.take(1);
    hours = plan.take(perHour > 0 ? HOURS : 0);
  }

  void begin(float[] memory, double y) {
    MemoryPlan.putLevel(memory, base, y);
  }

  double swing(float[] memory) {
    return memory[swing];
  }

  /** A sample's distance from the usual value at its time. */
  double departure(float[] memory, Sample sample) {
    double offset = MemoryPlan.bounded(sample.y - MemoryPlan.level(memory, base));
    if (perHour == 0) {
      return offset;
    }
    double hour = (sample.day - Math.floor(sample.day)) * HOURS;
    before = hours + (int) hour % HOURS;
    after = hours + ((int) hour + 1) % HOURS;
    share = hour - Math.floor(hour);
    if (memory[before] == 0 || memory[after] == 0) {
      // Either the value or its forecast may be garbage, so a new hour starts from the tamer.
      double foreseen = offset - sample.error();
      float first = seen(Math.abs(foreseen) < Math.abs(offset) ? foreseen : offset);
      memory[before] = memory[before] == 0 ? first : memory[before];
      memory[after] = memory[after] == 0 ? first : memory[after];
    }
    return offset - (1 - share) * memory[before] - share * memory[after];
  }

  /** Moves towards the value last located, which lay this far off. */
  void learn(float[] memory, double departure, Scales scales) {
    if (perHour == 0) {
      shift(memory, departure / Math.min(scales.events + 1, EVENTS));
      return;
    }
    double visits = Math.min((double) scales.events / HOURS + perHour / 2, DAYS * perHour);
    double step = departure / Math.max(1, visits);
    memory[before] = seen(memory[before] + (1 - share) * step);
    memory[after] = seen(memory[after] + share * step);
  }

  void learnSwing(float[] memory, double y, Scales scales) {
    double limit = MOST_SWINGS * Math.max(memory[swing], scales.error);
    double distance = MemoryPlan.within(y - MemoryPlan.level(memory, base) - memory[mean], limit);
    memory[mean] = narrow(memory[mean] + scales.weight * distance);
    memory[swing] = narrow(memory[swing] + scales.weight * (Math.abs(distance) - memory[swing]));
  }

  /** Moves the usual value at all hours. */
  void shift(float[] memory, double distance) {
    MemoryPlan.putLevel(memory, base, MemoryPlan.level(memory, base) + distance);
  }

  private static float seen(double offset) {
    float stored = narrow(offset);
    return stored == 0 ? Float.MIN_NORMAL : stored;
  }
}
