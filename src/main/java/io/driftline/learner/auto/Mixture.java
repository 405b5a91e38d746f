package io.driftline.learner.auto;

import io.driftline.family.Prediction;
import io.driftline.learner.SlotAllocator;
import io.driftline.learner.bank.ModelWeights;
import io.driftline.math.Normal;

/** The predictive distribution: the views and the negative binomial, weighted by their record. */
final class Mixture {
  private static final double NEGLIGIBLE = 1e-3;
  private static final int MAX_ITERATIONS = 60;
  private static final double MEMORY = 0.99;

  private static final double MAX_LOSS = 5;

  final double[] shares;

  private final Forecaster[] parts;
  private final ModelWeights weights;
  private final Moment now;
  private final double[] scores;
  // The density keeps every part, so that it is positive for any response.
  private final double[] unpruned;
  private int awake;

  /**
   * The first of the parts is the raw scale. The last sleeps while the series is not one of small
   * counts.
   */
  Mixture(Forecaster[] parts, Moment now, SlotAllocator slots) {
    this.parts = parts;
    this.now = now;
    weights = new ModelWeights(slots.take("weights of views", parts.length), parts.length, MEMORY);
    shares = new double[parts.length];
    scores = new double[parts.length];
    unpruned = new double[parts.length];
  }

  void project(double[] state, boolean smallCounts) {
    awake = smallCounts ? parts.length : parts.length - 1;
    weights.read(state, shares);
    if (!smallCounts) {
      shares[awake] = 0;
    }
    normalise();
    for (int i = 0; i < awake; i++) {
      unpruned[i] = shares[i];
      shares[i] = shares[i] < NEGLIGIBLE ? 0 : shares[i];
    }
    normalise();
    for (int i = 0; i < awake && !Double.isNaN(now.y); i++) {
      scores[i] = parts[i].logLikelihood(now.y);
    }
  }

  double mean() {
    if (now.sparse) {
      // A curved scale follows the zeros, which says little about the mean.
      return Math.max(0, parts[awake == parts.length ? awake - 1 : 0].mean());
    }
    double mean = 0;
    for (int i = 0; i < awake; i++) {
      mean += shares[i] > 0 ? shares[i] * parts[i].mean() : 0;
    }
    return mean;
  }

  void describe(Prediction out) {
    double least = now.nonNegative ? 0 : Double.NEGATIVE_INFINITY;
    double tail = (1 - out.level) / 2;
    out.mean[0] = Math.max(least, mean());
    out.lower[0] = Math.max(least, end(tail, -1));
    out.upper[0] = Math.max(out.lower[0], end(tail, 1));
    out.score[0] = Double.isNaN(now.y) ? Double.NaN : score(now.y);
    out.logDensity = Double.isNaN(now.y) ? Double.NaN : logLikelihood();
  }

  /** Learns from the event, after {@link #project}. */
  void learn(double[] state) {
    double mixed = logLikelihood();
    for (int i = 0; i < parts.length; i++) {
      // Bounded, because the log scale explains any spike best without being better otherwise.
      scores[i] = i < awake ? Math.max(-MAX_LOSS, Math.min(MAX_LOSS, scores[i] - mixed)) : 0;
    }
    weights.reward(state, scores, now.trust);
  }

  private void normalise() {
    double total = 0;
    for (double share : shares) {
      total += share;
    }
    for (int i = 0; i < shares.length; i++) {
      shares[i] /= total;
    }
  }

  private double logLikelihood() {
    double peak = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < awake; i++) {
      peak = Math.max(peak, scores[i]);
    }
    double sum = 0;
    for (int i = 0; i < awake; i++) {
      sum += unpruned[i] * Math.exp(scores[i] - peak);
    }
    return peak + Math.log(sum);
  }

  private double score(double y) {
    double above = midTail(y, 1);
    return Normal.score(above < 0.99 ? 1 - above : midTail(y, -1), above);
  }

  private double midTail(double y, int side) {
    if (now.sparse && y == 0 && !now.counts) {
      return (beyond(0, side) + (side > 0 ? 1 : 0)) / 2;
    }
    if (!now.counts || !ObservedSupport.isCount(y)) {
      return beyond(y, side);
    }
    double atLower = y > 0 ? beyond(y - 0.5, side) : side > 0 ? 1 : 0;
    return (atLower + beyond(y + 0.5, side)) / 2;
  }

  private double beyond(double y, int side) {
    double sum = 0;
    for (int i = 0; i < awake; i++) {
      sum += shares[i] > 0 ? shares[i] * parts[i].beyond(y, side) : 0;
    }
    return sum;
  }

  /** The point with {@code tail} beyond it; for counts, the smallest whose CDF reaches there. */
  private double end(double tail, int side) {
    int leader = 0;
    for (int i = 1; i < awake; i++) {
      leader = shares[i] > shares[leader] ? i : leader;
    }
    double guess = parts[leader].edge(side);
    double width = Math.abs(guess - parts[leader].edge(-side));
    if (now.counts && (shares[parts.length - 1] > 0 || width < 30) && guess < 1e15) {
      return wholeEnd(tail, side, Math.max(0, Math.rint(guess)));
    }
    double end = continuousEnd(tail, side, guess, Math.max(width / 32, 4 * Math.ulp(guess)));
    return now.counts ? Math.rint(end) + 0.0 : end;
  }

  private double wholeEnd(double tail, int side, double guess) {
    double low = guess - 1;
    double high = guess;
    for (double step = 1; !reaches(high, tail, side) && high < 1e15; step *= 2) {
      low = high;
      high += step;
    }
    for (double step = 1; high <= guess && low >= 0 && reaches(low, tail, side); step *= 2) {
      high = low;
      low = Math.max(-1, low - step);
    }
    while (high - low > 1) {
      double middle = Math.floor((low + high) / 2);
      if (reaches(middle, tail, side)) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return high;
  }

  private boolean reaches(double count, double tail, int side) {
    return side * (tail - beyond(count + 0.5, side)) >= 0;
  }

  /** Brackets the point, then closes in by the Illinois method on the logarithm of the tail. */
  private double continuousEnd(double tail, int side, double guess, double firstStep) {
    double far = guess;
    double farExcess = excess(far, tail, side);
    double near = far;
    double nearExcess = farExcess;
    double step = farExcess > 0 ? side * firstStep : -side * firstStep;
    for (int i = 0; i < MAX_ITERATIONS && nearExcess * farExcess > 0; i++) {
      if (Math.abs(nearExcess) < 1e-4) {
        return near;
      }
      far = near;
      farExcess = nearExcess;
      near += step;
      nearExcess = excess(near, tail, side);
      step *= 3;
    }
    for (int i = 0; i < MAX_ITERATIONS && nearExcess * farExcess < 0; i++) {
      double next = near + (far - near) * (nearExcess / (nearExcess - farExcess));
      double nextExcess = excess(next, tail, side);
      if (Math.abs(nextExcess) < 1e-3) {
        return next;
      }
      if (nextExcess * nearExcess < 0) {
        far = near;
        farExcess = nearExcess;
      } else {
        farExcess /= 2;
      }
      near = next;
      nearExcess = nextExcess;
    }
    return near;
  }

  private double excess(double y, double tail, int side) {
    return Math.log(Math.max(1e-30, beyond(y, side) / tail));
  }
}
