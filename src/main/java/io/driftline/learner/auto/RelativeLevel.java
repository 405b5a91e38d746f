package io.driftline.learner.auto;

import io.driftline.learner.SlotAllocator;
import java.util.Arrays;

/**
 * A key's level with its group's ups and downs taken out: the fading sum of its values over that of
 * the factors. A high factor lifts values of either sign, so negative ones scale with its mirror.
 */
final class RelativeLevel {
  // Rounding must not leave the corrected factors without a sum.
  private static final double LEAST_FACTOR = 1e-3;

  private final double memory;
  private final int values;
  private final int sizes;
  private final int events;
  private final int factors;

  RelativeLevel(String name, double memory, SlotAllocator slots) {
    this.memory = memory;
    values = slots.take(name + " sums of values, sizes, events, factors", 4);
    sizes = values + 1;
    events = values + 2;
    factors = values + 3;
  }

  boolean isEmpty(double[] state) {
    return state[events] == 0;
  }

  /** How many events at a factor of 1 the level rests on. */
  double exposure(double[] state) {
    return Math.max(state[factors], LEAST_FACTOR * state[events]);
  }

  /** The usual size of a value at a factor of 1. */
  double size(double[] state) {
    double negativity = state[values] < 0 ? -state[values] / state[sizes] : 0;
    double factor = meanFactor(state);
    double scale = factor + negativity * (Briefing.mirrored(factor) - factor);
    return state[sizes] / state[events] / scale;
  }

  double forecast(double[] state, double factor) {
    return state[values] / state[events] + size(state) * (factor - meanFactor(state));
  }

  private double meanFactor(double[] state) {
    return exposure(state) / state[events];
  }

  void learn(double[] state, double y, double factor) {
    state[values] = memory * state[values] + y;
    state[sizes] = memory * state[sizes] + Math.abs(y);
    state[events] = memory * state[events] + 1;
    state[factors] = memory * state[factors] + factor;
  }

  /** The last event's factor was higher by this. */
  void correct(double[] state, double difference) {
    state[factors] += difference;
  }

  void forget(double[] state) {
    Arrays.fill(state, values, factors + 1, 0);
  }
}
