package io.driftline.pool;

import static io.driftline.math.SpecialFunctions.clamp;

import io.driftline.learner.auto.predictive.KeyHistory;

/**
 * What some members of a group did in one step. Each member's part is bounded and free of its unit,
 * and is rounded to a multiple of 2⁻¹⁶. So the sums are exact, and the same in any order.
 */
public final class StepSums implements StoredNumbers.State {
  private static final double GRAIN = 0x1p-16;
  // A value counts as at most this many times its member's size from its level.
  private static final double FARTHEST = 20;
  // A member's first guess of its relative variance, and the least.
  private static final double FIRST_VARIANCE = 0.25;
  private static final double LEAST_VARIANCE = 0.01;
  // Members are weighted by their precision, but about evenly below this variance, or one that
  // stands still would flatten the seasons of the rest.
  private static final double EVEN_VARIANCE = 0.25;
  // What lies beyond this many of its member's deviations counts only if other members agree.
  private static final double USUAL = 3;
  // It counts whole if this share of the others do.
  private static final double QUORUM = 1.0 / 3;
  // From this many members on, the lowest and the highest are left out.
  private static final int TRIMMED_FROM = 5;
  private static final double LEAST_FACTOR = 0.01;
  // The values that a member needs to tell its noise, and which level suits it.
  private static final int FOR_NOISE = 3;
  private static final int FOR_VOTE = 6;

  /** The sums, by name. */
  enum Sum {
    /** The members that have a size to compare their value with, and their weight. */
    COMPARED,
    WEIGHT,
    /** Their weighted distances from their levels, as far as those are usual. */
    DISTANCE,
    /** The members that lie further out on each side, and their weighted excess. */
    ABOVE,
    EXCESS_ABOVE,
    BELOW,
    EXCESS_BELOW,
    NEGATIVES,
    FRACTIONS,
    VOTES,
    QUICK_VOTES
  }

  final Histogram values = new Histogram();
  final Histogram levels = new Histogram();
  final Histogram noises = new Histogram();

  /** Empty, or as {@link SharedEffects} lays them out. */
  double[] regression = {};

  private double[] sums = new double[Sum.values().length];

  /** The distance and the weight of the lowest member, and of the highest. */
  private double lowest = FARTHEST;

  private double lowestWeight;
  private double highest = -FARTHEST;
  private double highestWeight;

  static double rounded(double part) {
    return Math.rint(part / GRAIN) * GRAIN;
  }

  /** Adds an event's response and regressors, which the member then learns. */
  void add(MemberState member, double[] event) {
    double y = event[0];
    Smoothed own = member.values;
    boolean count = KeyHistory.isCount(y);
    values.add(y);
    add(Sum.NEGATIVES, y < 0 ? 1 : 0);
    add(Sum.FRACTIONS, count ? 0 : 1);
    if (own.size > 0) {
      compare(own, y);
    }
    if (event.length > 1) {
      SharedEffects.contribute(member, event, this);
    }
    own.learn(y);
    levels.add(own.level);
    if (own.size > 0 && own.count >= FOR_NOISE) {
      noises.add(Math.max(0, own.noise() - (count ? 1 / own.size : 0)));
    }
    if (own.size > 0 && own.count >= FOR_VOTE) {
      add(Sum.VOTES, 1);
      add(Sum.QUICK_VOTES, own.quickError < own.slowError ? 1 : 0);
    }
  }

  void add(StepSums other) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += other.sums[i];
    }
    noteLowest(other.lowest, other.lowestWeight);
    noteHighest(other.highest, other.highestWeight);
    values.add(other.values);
    levels.add(other.levels);
    noises.add(other.noises);
    if (other.regression.length > 0 && regression.length != other.regression.length) {
      regression = new double[other.regression.length];
    }
    for (int i = 0; i < other.regression.length; i++) {
      regression[i] += other.regression[i];
    }
  }

  double get(Sum sum) {
    return sums[sum.ordinal()];
  }

  /** How high the members lay against their own levels, if any was compared. */
  double factor() {
    double distance =
        get(Sum.DISTANCE)
            + agreement(Sum.ABOVE) * get(Sum.EXCESS_ABOVE)
            + agreement(Sum.BELOW) * get(Sum.EXCESS_BELOW);
    double weight = get(Sum.WEIGHT);
    if (get(Sum.COMPARED) >= TRIMMED_FROM && weight > lowestWeight + highestWeight) {
      distance -= lowest * lowestWeight + highest * highestWeight;
      weight -= lowestWeight + highestWeight;
    }
    return Math.max(LEAST_FACTOR, 1 + distance / weight);
  }

  @Override
  public void exchange(StoredNumbers stored) {
    sums = stored.numbers("sums", sums);
    if (sums.length != Sum.values().length) {
      throw new IllegalArgumentException("sums needs " + Sum.values().length + " numbers");
    }
    lowest = stored.number("lowest", lowest);
    lowestWeight = stored.number("lowest_weight", lowestWeight);
    highest = stored.number("highest", highest);
    highestWeight = stored.number("highest_weight", highestWeight);
    values.exchange("values", stored);
    levels.exchange("levels", stored);
    noises.exchange("noises", stored);
    regression = stored.numbers("regression", regression);
  }

  private void compare(Smoothed own, double y) {
    double distance = clamp((y - own.level) / own.size, -FARTHEST, FARTHEST);
    double variance = (own.slowError * (own.count - 1) + FIRST_VARIANCE) / own.count;
    double deviation = Math.sqrt(variance + LEAST_VARIANCE);
    double usual = clamp(distance, -USUAL * deviation, USUAL * deviation);
    double weight = rounded(1 / (variance + EVEN_VARIANCE));
    noteLowest(usual, weight);
    noteHighest(usual, weight);
    add(Sum.COMPARED, 1);
    add(Sum.WEIGHT, weight);
    add(Sum.DISTANCE, weight * usual);
    if (distance != usual) {
      add(distance > 0 ? Sum.ABOVE : Sum.BELOW, 1);
      add(distance > 0 ? Sum.EXCESS_ABOVE : Sum.EXCESS_BELOW, weight * (distance - usual));
    }
  }

  private void noteLowest(double distance, double weight) {
    if (distance < lowest || (distance == lowest && weight > lowestWeight)) {
      lowest = distance;
      lowestWeight = weight;
    }
  }

  private void noteHighest(double distance, double weight) {
    if (distance > highest || (distance == highest && weight > highestWeight)) {
      highest = distance;
      highestWeight = weight;
    }
  }

  private double agreement(Sum side) {
    return clamp((get(side) - 1) / (QUORUM * get(Sum.COMPARED)), 0, 1);
  }

  private void add(Sum sum, double part) {
    sums[sum.ordinal()] += rounded(part);
  }
}
