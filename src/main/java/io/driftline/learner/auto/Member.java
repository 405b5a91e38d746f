package io.driftline.learner.auto;

import static io.driftline.learner.auto.Design.AR;
import static io.driftline.learner.auto.Design.LEVEL;
import static io.driftline.math.SpecialFunctions.clamp;

import io.driftline.learner.SlotAllocator;
import io.driftline.learner.auto.predictive.Scale;

/** A candidate on one scale: the means of its coefficients there, and its learnt noise. */
final class Member {
  // A table is believed between not at all and a little more than whole.
  private static final double LARGEST_FACTOR = 1.3;
  // An effect of more noises than this would cost the covariance its precision.
  private static final double LARGEST_EFFECT = 300;

  // The noise has fallen if it is this many times below its highest, once it is known from a few.
  private static final double FALL = 4;
  private static final double SETTLED = 3;

  final Candidate candidate;
  final int means;

  /** After {@link #project}. */
  double forecast;

  /** The unit of the candidate's variances, which its ensemble sets. */
  double noise;

  private final boolean leads;

  private final int squares;
  private final int errors;
  private final int highest;
  private double perUnit;

  /** The first member of a candidate projects its covariance for all. */
  Member(Candidate candidate, Scale scale, SlotAllocator slots) {
    this.candidate = candidate;
    leads = candidate.dynamics.scales().get(0).equals(scale.name());

    means = slots.take(candidate.name + ": " + scale + " means", candidate.size);
    squares =
        slots.take(
            candidate.name + ": " + scale + " squared errors, their number, highest noise",
            leads ? 3 : 2);
    highest = squares + 2;
    errors = squares + 1;
  }

  void setFactor(double[] state, int table, double factor) {
    state[means + candidate.firstTable + table] = factor;
  }

  /** How many errors the noise has been learnt from. */
  double evidence(double[] state) {
    return state[errors];
  }

  /** Sets the noise, with a guess at it that counts for {@code weight} errors. */
  void recallNoise(double[] state, double guess, double weight, double least) {
    double learnt = (state[squares] + weight * guess) / (state[errors] + weight);
    noise = learnt > least ? learnt : least;
  }

  /**
   * Forecasts from the design's row and the tables: their effects, faint parts and largest size.
   */
  void project(double[] state, double[] effects, double[] faint, double largest) {
    if (leads) {
      double deviation = largest > 0 ? Math.sqrt(state[squares] / (state[errors] + 1e-9)) : 0;
      perUnit = largest > 0 ? 1 / Math.max(deviation, largest / LARGEST_EFFECT) : 0;
      candidate.project(state, faint, perUnit);
    }
    forecast = sum(state, candidate.row, 0, candidate.firstTable);
    for (int i = 0; i < effects.length; i++) {
      forecast += believed(state, i, effects, faint);
    }
  }

  /** As much of a table's effect as this member believes. */
  double believed(double[] state, int table, double[] effects, double[] faint) {
    return effects[table] - faint[table] + factor(state, table) * faint[table];
  }

  double level(double[] state) {
    return state[means + LEVEL] + state[means + AR];
  }

  double factor(double[] state, int table) {
    return state[means + candidate.firstTable + table];
  }

  double sum(double[] state, double[] row, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += state[means + i] * row[i];
    }
    return sum;
  }

  /** The measurement update of the means, after {@link #project}. */
  void learn(double[] state, double error) {
    double step = error / candidate.variance;
    candidate.covariance.move(state, means, candidate.firstTable, step);
    // A factor has no unit, so its row was in noises.
    for (int i = candidate.firstTable; i < candidate.size; i++) {
      double moved = state[means + i] + step * perUnit * candidate.covariance.cross[i];
      state[means + i] = clamp(moved, 0, LARGEST_FACTOR);
    }
  }

  /** Adds a squared error that counts this much, after the earlier ones have faded. */
  void learnNoise(double[] state, double square, double weight, double memory) {
    state[squares] = memory * state[squares] + weight * square / candidate.variance;
    state[errors] = memory * state[errors] + weight;
  }

  /**
   * The covariance is in multiples of the noise. When that has fallen far, what was learnt before
   * is less sure than it seems, and would otherwise spoil the coefficients for long.
   */
  void followNoise(double[] state) {
    if (leads && state[errors] > SETTLED) {
      double learnt = state[squares] / state[errors];
      state[highest] = learnt > state[highest] ? learnt : state[highest];
      if (FALL * learnt < state[highest]) {
        state[highest] /= 2;
        candidate.loosenAll(state, 2);
      }
    }
  }

  /** Leaves a season to its table, with waves that start again on what the table misses. */
  void forgetWaves(double[] state, int season) {
    for (int i = 0; i < candidate.firstTable; i++) {
      if (candidate.isWave(i, season)) {
        state[means + LEVEL] += state[means + i] * candidate.row[i];
        state[means + i] = 0;
        candidate.restart(state, i);
      }
    }
  }

  /** Lets a table's effect begin without moving the forecast, and doubts the level by as much. */
  void wake(double[] state, int table, double[] effects, double[] faint) {
    double effect = faint[table];
    state[means + LEVEL] -= believed(state, table, effects, faint);
    double noises = clamp(effect / Math.sqrt(noise), -LARGEST_EFFECT, LARGEST_EFFECT);
    candidate.covariance.shear(state, LEVEL, candidate.firstTable + table, -noises);
    candidate.loosenLevel(state, effects[table] * effects[table] / noise / 4);
    candidate.covariance.round(state);
  }
}
