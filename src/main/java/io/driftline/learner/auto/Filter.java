package io.driftline.learner.auto;

import static io.driftline.learner.auto.Design.CYCLE;
import static io.driftline.learner.auto.Design.LEVEL;
import static io.driftline.learner.auto.Design.MOVING;
import static io.driftline.learner.auto.Design.SLOPE;

import io.driftline.learner.SlotAllocator;

/**
 * The Kalman covariance of one candidate. It does not depend on the responses, so one covariance
 * and one gain serve the means on every scale.
 */
final class Filter {
  private static final double VAGUE = 1e5;
  static final double REGRESSOR_PRIOR = 1e3;
  // Keeps the covariance positive definite when one observation explains nearly all of it.
  private static final double SHRINK = 1 - 1e-10;
  // A longer season takes long to tell from the level, so it is expected to be smaller and
  // steadier.
  private static final double LATER_PRIOR = 0.1;
  private static final double LATER_NOISE = 0.1;

  final Transition transition;

  /** The covariance of each coefficient with the signal, after {@link #project}. */
  final double[] gain;

  /** The variance of the signal and of the response, after {@link #project}. */
  double signalVariance;

  double variance;

  private final Dynamics dynamics;
  private final Design design;
  private final int at;
  private final double[] wavePrior;
  private final double[] waveNoise;
  private final double[] corner = new double[MOVING * MOVING];

  Filter(Dynamics dynamics, Design design, SlotAllocator slots) {
    this.dynamics = dynamics;
    this.design = design;
    transition = new Transition(dynamics);
    at = slots.take("covariance", design.size * (design.size + 1) / 2);
    gain = new double[design.size];
    wavePrior = new double[design.waves.size()];
    waveNoise = new double[wavePrior.length];
    for (int i = 0; i < wavePrior.length; i++) {
      Design.Wave wave = design.waves.get(i);
      double share = Math.pow(wave.harmonic(), -dynamics.smoothness());
      boolean later = wave.season() > 0;
      wavePrior[i] = dynamics.seasonPrior() * share * (later ? LATER_PRIOR : 1);
      waveNoise[i] =
          dynamics.season()
              * Math.sqrt(share)
              * (later ? LATER_NOISE : 1)
              * Math.min(1, 24 / design.periods[wave.season()]);
    }
  }

  void begin(double[] state) {
    state[index(LEVEL, LEVEL)] = VAGUE;
    state[index(SLOPE, SLOPE)] = dynamics.slopePrior();
    state[index(CYCLE, CYCLE)] = transition.cycleVariance();
    state[index(CYCLE + 1, CYCLE + 1)] = transition.cycleVariance();
    for (int i = 0; i < wavePrior.length; i++) {
      state[index(MOVING + i, MOVING + i)] = wavePrior[i];
    }
  }

  void wake(double[] state, int regressor) {
    int i = design.firstRegressor + regressor;
    state[index(i, i)] = REGRESSOR_PRIOR / design.reach(state, regressor);
  }

  void advance(double[] state, double steps) {
    transition.span(steps);
    advanceCorner(state);
    for (int i = MOVING; i < design.size; i++) {
      transition.apply(state, index(i, 0), 1);
    }
    for (int i = 0; i < waveNoise.length; i++) {
      state[index(MOVING + i, MOVING + i)] += steps * waveNoise[i];
    }
    for (int i = design.firstRegressor; i < design.size; i++) {
      double reach = design.reach(state, i - design.firstRegressor);
      if (reach > 0) {
        state[index(i, i)] += steps * dynamics.regressor() / reach;
      }
    }
  }

  /** Projects onto the design's row. */
  void project(double[] state) {
    double[] row = design.row;
    int from = at;
    for (int i = 0; i < row.length; i++) {
      double own = row[i];
      double sum = 0;
      for (int j = 0; j < i; j++) {
        double entry = state[from + j];
        sum += entry * row[j];
        gain[j] += entry * own;
      }
      gain[i] = sum + state[from + i] * own;
      from += i + 1;
    }
    double sum = 0;
    for (int i = 0; i < row.length; i++) {
      sum += gain[i] * row[i];
    }
    signalVariance = Math.max(0, sum);
    variance = signalVariance + dynamics.observation();
  }

  /** How much this event's error says about the noise: little while the prior still dominates. */
  double information() {
    return Math.min(1, 3 * dynamics.innovation() / variance);
  }

  /** The measurement update, after {@link #project}. */
  void absorb(double[] state, double trust) {
    double factor = SHRINK * trust / variance;
    int from = at;
    for (int i = 0; i < gain.length; i++) {
      double own = factor * gain[i];
      for (int j = 0; j <= i; j++) {
        state[from + j] -= own * gain[j];
      }
      from += i + 1;
    }
  }

  void forgetLevel(double[] state) {
    state[index(LEVEL, LEVEL)] += VAGUE;
  }

  void widen(double[] state, double factor) {
    // Beyond this the level is unknown anyway, and a larger number only costs precision.
    double bounded = Math.min(factor, Math.max(1, VAGUE * VAGUE / state[index(LEVEL, LEVEL)]));
    for (int i = at; i <= index(design.size - 1, design.size - 1); i++) {
      state[i] *= bounded;
    }
  }

  /** The variance of the sum of coefficients {@code from} to {@code to}, with these weights. */
  double varianceOf(double[] state, double[] weights, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      if (weights[i] != 0) {
        int row = index(i, 0);
        double cross = 0;
        for (int j = from; j < i; j++) {
          cross += state[row + j] * weights[j];
        }
        sum += weights[i] * (2 * cross + weights[i] * state[row + i]);
      }
    }
    return Math.max(0, sum);
  }

  private void advanceCorner(double[] state) {
    for (int i = 0; i < MOVING; i++) {
      for (int j = 0; j < MOVING; j++) {
        corner[MOVING * i + j] = state[index(Math.max(i, j), Math.min(i, j))];
      }
      transition.apply(corner, MOVING * i, 1);
    }
    for (int j = 0; j < MOVING; j++) {
      transition.apply(corner, j, MOVING);
      for (int i = j; i < MOVING; i++) {
        state[index(i, j)] = corner[MOVING * i + j];
      }
    }
    state[index(LEVEL, LEVEL)] += transition.levelNoise;
    state[index(SLOPE, LEVEL)] += transition.crossNoise;
    state[index(SLOPE, SLOPE)] += transition.slopeNoise;
    state[index(CYCLE, CYCLE)] += transition.cycleNoise;
    state[index(CYCLE + 1, CYCLE + 1)] += transition.cycleNoise;
  }

  private int index(int row, int column) {
    return at + row * (row + 1) / 2 + column;
  }
}
