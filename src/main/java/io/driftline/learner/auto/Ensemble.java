package io.driftline.learner.auto;

import io.driftline.learner.SlotAllocator;
import io.driftline.learner.bank.ModelWeights;

/** The candidates' means on one scale, each with its own learnt noise, and their average. */
final class Ensemble {
  private static final double MEMORY = 0.993;
  private static final double NOISE_MEMORY = 0.99;
  // Under 1, because no candidate is the truth and their average beats the best of them.
  private static final double POWER = 0.6;
  // Candidates are scored by a Student t, so that one wild error cannot reorder them.
  private static final double FREEDOM = 6;
  private static final double FIRST_DEVIATION = 0.2;
  private static final double DOUBT = 0.7;
  private static final double LEAST_EVIDENCE = 4;
  private static final double OUTLIER_WEIGHT = 0.3;
  private static final double PRECISION = 1e-14;

  final double[] shares;
  final double[] noises;

  /** The mixture's mean and variances, after {@link #project}. */
  double mean;

  double variance;
  double signalVariance;

  /** How many errors the noise has been learnt from. */
  double evidence;

  private final Design design;
  private final Filter[] filters;
  private final ModelWeights weights;
  private final int means;
  private final int squares;
  private final int counts;
  private final double[] forecasts;
  private final double[] scores;
  private double leastVariance;

  Ensemble(Design design, Filter[] filters, SlotAllocator slots) {
    this.design = design;
    this.filters = filters;
    int size = filters.length;
    weights = new ModelWeights(slots.take("weights", size), size, MEMORY);
    means = slots.take("means", size * design.size);
    squares = slots.take("squared errors", size);
    counts = slots.take("their number", size);
    shares = new double[size];
    noises = new double[size];
    forecasts = new double[size];
    scores = new double[size];
  }

  /** Where a candidate's means start. */
  int at(int candidate) {
    return means + candidate * design.size;
  }

  void advance(double[] state) {
    for (int i = 0; i < filters.length; i++) {
      filters[i].transition.apply(state, at(i), 1);
    }
  }

  void shift(double[] state, double distance) {
    for (int i = 0; i < filters.length; i++) {
      state[at(i) + Design.LEVEL] += distance;
    }
  }

  /** A candidate's weighted sum of the coefficients {@code from} to {@code to}. */
  double sum(double[] state, int candidate, double[] row, int from, int to) {
    int at = at(candidate);
    double sum = 0;
    for (int j = from; j < to; j++) {
      sum += state[at + j] * row[j];
    }
    return sum;
  }

  /**
   * Reads {@link #shares} and {@link #noises}.
   *
   * @param size the size of the series, which stands in for the noise until there is any
   */
  void weigh(double[] state, double size, double events) {
    weights.read(state, shares);
    double guess = FIRST_DEVIATION * size / Math.max(1, events);
    // One error may be small by luck.
    leastVariance = events == 2 ? guess * guess / 16 : 0;
    double least = PRECISION * Math.max(size, 1e-3);
    for (int i = 0; i < filters.length; i++) {
      double square = state[squares + i];
      noises[i] = Math.max(least * least, square > 0 ? square / state[counts + i] : guess * guess);
    }
  }

  /** The average effect of the seasons and regressors, once the candidates are weighed. */
  double explained(double[] state, double[] row) {
    double explained = 0;
    for (int i = 0; i < filters.length; i++) {
      explained += shares[i] * sum(state, i, row, Design.MOVING, design.size);
    }
    return explained;
  }

  /** Lets the next errors count for more in the noise than the earlier ones. */
  void doubtNoise(double[] state) {
    for (int i = 0; i < filters.length; i++) {
      double share = Math.min(1, Math.max(DOUBT, LEAST_EVIDENCE / state[counts + i]));
      state[squares + i] *= share;
      state[counts + i] *= share;
    }
  }

  /** Averages the candidates, once they are weighed and their filters projected. */
  void project(double[] state) {
    mean = 0;
    for (int i = 0; i < filters.length; i++) {
      forecasts[i] = sum(state, i, design.row, 0, design.size);
      mean += shares[i] * forecasts[i];
    }
    variance = leastVariance;
    signalVariance = 0;
    evidence = 0;
    for (int i = 0; i < filters.length; i++) {
      if (state[squares + i] == 0) {
        // The stand-in is for the whole error, of which the prior makes up most at first.
        noises[i] /= filters[i].variance;
      }
      double disagreement = (forecasts[i] - mean) * (forecasts[i] - mean);
      variance += shares[i] * (noises[i] * filters[i].variance + disagreement);
      signalVariance += shares[i] * (noises[i] * filters[i].signalVariance + disagreement);
      evidence += shares[i] * state[counts + i];
    }
  }

  /**
   * Learns from a scaled response, after {@link #project}.
   *
   * @param rounding the variance that the lumpiness of the values stands for
   */
  void learn(double[] state, double value, double rounding, Moment now) {
    boolean judged = now.events > 0 && !now.reopened;
    boolean comparable = judged;
    for (int i = 0; i < filters.length; i++) {
      Filter filter = filters[i];
      double error = value - forecasts[i];
      double expected = noises[i] * filter.variance + rounding;
      comparable &= state[squares + i] > 0;
      double ratio = 1 + error * error / (FREEDOM * expected);
      scores[i] = -0.5 * (Math.log(expected) + (FREEDOM + 1) * Math.log(ratio));
      if (judged) {
        // A young estimate of the noise may be far too small, so it does not limit its successor.
        double seen = state[counts + i] + 1e-9;
        double limit = now.clip * expected * (1 + 100 / (seen * seen));
        double square = Math.min(error * error, limit);
        double information = filter.information();
        state[squares + i] =
            NOISE_MEMORY * state[squares + i] + information * square / filter.variance;
        state[counts + i] = NOISE_MEMORY * state[counts + i] + information;
      }
      double step = now.trust * error / filter.variance;
      int at = at(i);
      for (int j = 0; j < design.size; j++) {
        state[at + j] += step * filter.gain[j];
      }
    }
    if (comparable) {
      weights.reward(state, scores, POWER * Math.max(now.trust, OUTLIER_WEIGHT));
    }
  }
}
