package io.driftline.io.infer;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A series laid cycle on cycle, so that the steps at one phase share a slot and its mean.
 *
 * @param period the mean length of a cycle, in steps
 * @param slotOf the slot of each step
 */
record Fold(double period, int slots, int[] slotOf) {
  /** The parts of a series that are held out in turn. */
  private static final int PARTS = 4;

  /** A period that is not whole meets the steps at every phase, so its slots are finer. */
  private static final int SLOTS_PER_STEP = 3;

  /** Slots that draw a sine wave with 95% of its variance. */
  private static final int SLOTS_PER_HARMONIC = 8;

  /** With fewer steps to a slot, its mean is mostly their own noise. */
  private static final int STEPS_PER_SLOT = 4;

  /** With one slot for each step of the period. */
  static Fold of(double period, int length) {
    return of(period, (int) Math.round(period), length);
  }

  /** With no more slots than the comb's shape needs. */
  static Fold of(Comb comb, int length) {
    double period = comb.period();
    double finest = period == Math.rint(period) ? period : SLOTS_PER_STEP * period;
    return of(period, (int) Math.min(finest, SLOTS_PER_HARMONIC * comb.harmonics()), length);
  }

  /** With slots as fine as the series can fill, for a sharp shape whose period is not whole. */
  static Fold finest(double period, int length) {
    return of(period, length / STEPS_PER_SLOT, length);
  }

  private static Fold of(double period, int slots, int length) {
    int[] slotOf = new int[length];
    Arrays.setAll(slotOf, t -> (int) (Math.round((double) t * slots / period) % slots));
    return new Fold(period, slots, slotOf);
  }

  /** What is left of a series without the means of its slots. */
  double[] subtractFrom(double[] y) {
    double[] means = means(y, 0, 0);
    return IntStream.range(0, y.length).mapToDouble(t -> y[t] - means[slotOf[t]]).toArray();
  }

  /**
   * How well each quarter of a series is predicted by the means of the other three.
   *
   * @param gain the mean share of a quarter's variance that they remove; negative if they do harm
   * @param leastCorrelation with the quarter that they fit worst
   */
  record Skill(double gain, double leastCorrelation) {}

  /** Of a centred series. */
  Skill heldOutSkill(double[] y) {
    int[] present = IntStream.range(0, y.length).filter(t -> !Double.isNaN(y[t])).toArray();
    double gain = 0;
    double least = 1;
    for (int part = 0; part < PARTS; part++) {
      int from = part * present.length / PARTS;
      int to = (part + 1) * present.length / PARTS;
      double[] means = means(y, present[from], present[to - 1] + 1);
      double valueSquares = 0;
      double meanSquares = 0;
      double products = 0;
      for (int i = from; i < to; i++) {
        double value = y[present[i]];
        double mean = means[slotOf[present[i]]];
        valueSquares += value * value;
        meanSquares += mean * mean;
        products += value * mean;
      }
      gain += valueSquares > 0 ? (2 * products - meanSquares) / valueSquares / PARTS : 0;
      least = Math.min(least, products > 0 ? products / Math.sqrt(valueSquares * meanSquares) : 0);
    }
    return new Skill(gain, least);
  }

  private double[] means(double[] y, int skipFrom, int skipTo) {
    double[] sums = new double[slots];
    int[] counts = new int[slots];
    for (int t = 0; t < y.length; t++) {
      if ((t < skipFrom || t >= skipTo) && !Double.isNaN(y[t])) {
        sums[slotOf[t]] += y[t];
        counts[slotOf[t]]++;
      }
    }
    Arrays.setAll(sums, slot -> sums[slot] / Math.max(1, counts[slot]));
    return sums;
  }
}
