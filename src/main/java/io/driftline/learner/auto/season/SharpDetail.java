package io.driftline.learner.auto.season;

import io.driftline.learner.Precision;
import io.driftline.learner.SlotAllocator;
import java.util.Arrays;

/**
 * The inside of those few slots that hold a spike or an edge, such as a weekly job of ten minutes.
 * A table at the data's own resolution would be too large, and nearly all noise. A shape is used
 * once it has come twice, or at once if it came in the first season, like the mean of its slot.
 */
final class SharpDetail {
  // A shape is kept if its peak is this many times the usual distance from a slot's mean.
  private static final double SHARP = 6;
  private static final double USUAL_RATE = 0.05;
  // A shape has come again if at least this share of it is there.
  private static final double AGREEMENT = 0.5;
  // Each return adds one, and each absence takes one away.
  private static final int MOST_STANDING = 4;

  private final Cycle cycle;
  private final int shapes;
  private final int owners;
  private final int standings;
  private final int values;
  private final int sums;
  private final int counts;
  private final int usual;
  private final double[] seen;

  SharpDetail(String name, Cycle cycle, int shapes, SlotAllocator slots) {
    this.cycle = cycle;
    this.shapes = shapes;
    seen = new double[cycle.parts];
    owners = slots.take(name + ": slots with a shape", shapes, Precision.FLOAT);
    standings = slots.take(name + ": standing of shapes", shapes, Precision.BYTE);
    values = slots.take(name + ": shapes", shapes * cycle.parts, Precision.HALF);
    sums = slots.take(name + ": sums in the open visit", cycle.parts, Precision.FLOAT);
    counts = slots.take(name + ": events in the open visit", cycle.parts, Precision.FLOAT);
    usual = slots.take(name + ": usual detail", 1);
  }

  /** The located event's distance from its slot's mean. */
  double effect(double[] state) {
    int shape = find(state, cycle.slot);
    return shape >= 0 && state[standings + shape] > 1
        ? state[values + shape * cycle.parts + cycle.part]
        : 0;
  }

  /** Learns from the located event, which ends the visit of a slot unless that is -1. */
  void learn(double[] state, int endingSlot, double value, boolean firstSeason) {
    if (endingSlot >= 0) {
      close(state, endingSlot, firstSeason);
      Arrays.fill(state, sums, sums + cycle.parts, 0);
      Arrays.fill(state, counts, counts + cycle.parts, 0);
    }
    state[sums + cycle.part] = (float) (state[sums + cycle.part] + value);
    state[counts + cycle.part] = (float) (state[counts + cycle.part] + 1);
  }

  private void close(double[] state, int slot, boolean firstSeason) {
    double size = measure(state);
    boolean sharp = peak(seen, 0) > SHARP * state[usual] && state[usual] > 0;
    double bounded = state[usual] > 0 ? Math.min(size, 3 * state[usual]) : size / USUAL_RATE;
    state[usual] += USUAL_RATE * (bounded - state[usual]);
    int shape = find(state, slot);
    if (shape >= 0 && returns(state, shape)) {
      state[standings + shape] = Math.min(MOST_STANDING, state[standings + shape] + 1);
      write(state, shape, 1 / state[standings + shape]);
      return;
    }
    if (shape >= 0 && --state[standings + shape] > 0) {
      return;
    }
    if (sharp) {
      int weakest = weakest(state);
      if (worth(state, weakest) < peak(seen, 0)) {
        state[owners + weakest] = slot;
        state[standings + weakest] = firstSeason ? 2 : 1;
        write(state, weakest, 1);
      }
    }
  }

  /** Fills {@link #seen}, and returns its mean size. */
  private double measure(double[] state) {
    double sum = 0;
    double count = 0;
    for (int part = 0; part < cycle.parts; part++) {
      sum += state[sums + part];
      count += state[counts + part];
    }
    double size = 0;
    for (int part = 0; part < cycle.parts; part++) {
      double own = state[counts + part];
      seen[part] = own > 0 ? state[sums + part] / own - sum / count : 0;
      size += Math.abs(seen[part]);
    }
    return size / cycle.parts;
  }

  private boolean returns(double[] state, int shape) {
    double product = 0;
    double square = 0;
    double seenSquare = 0;
    for (int part = 0; part < cycle.parts; part++) {
      double kept = state[values + shape * cycle.parts + part];
      product += kept * seen[part];
      square += kept * kept;
      seenSquare += seen[part] * seen[part];
    }
    return product > AGREEMENT * Math.max(square, AGREEMENT * seenSquare);
  }

  private void write(double[] state, int shape, double rate) {
    for (int part = 0; part < cycle.parts; part++) {
      int at = values + shape * cycle.parts + part;
      state[at] = Precision.half(state[at] + rate * (seen[part] - state[at]));
    }
  }

  private int find(double[] state, int slot) {
    for (int shape = 0; shape < shapes; shape++) {
      if (state[owners + shape] == slot && state[standings + shape] > 0) {
        return shape;
      }
    }
    return -1;
  }

  private int weakest(double[] state) {
    int weakest = 0;
    for (int shape = 1; shape < shapes; shape++) {
      weakest = worth(state, shape) < worth(state, weakest) ? shape : weakest;
    }
    return weakest;
  }

  private double worth(double[] state, int shape) {
    double standing = state[standings + shape];
    return standing * standing * peak(state, values + shape * cycle.parts);
  }

  private double peak(double[] numbers, int at) {
    double peak = 0;
    for (int part = 0; part < cycle.parts; part++) {
      peak = Math.max(peak, Math.abs(numbers[at + part]));
    }
    return peak;
  }
}
