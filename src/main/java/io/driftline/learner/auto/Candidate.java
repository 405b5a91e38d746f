package io.driftline.learner.auto;

import static io.driftline.learner.auto.Design.AR;
import static io.driftline.learner.auto.Design.LEVEL;
import static io.driftline.learner.auto.Design.MOVING;
import static io.driftline.learner.auto.Design.SLOPE;

import io.driftline.filter.SharedCovariance;
import io.driftline.learner.Precision;
import io.driftline.learner.SlotAllocator;
import io.driftline.learner.auto.tuning.Dynamics;
import io.driftline.learner.auto.tuning.Trait;
import java.util.Arrays;

/**
 * The Kalman covariance of one guess at how a series moves, in multiples of a noise that is learnt
 * beside it. Its coefficients are those of the {@link Design}, and then a factor on each table.
 */
final class Candidate {
  // The variance of a level about which nothing is known.
  private static final double VAGUE = 1e6;
  // Rounding a larger variance to a float would swamp the others beside it.
  private static final double LOOSEST = 1e3;
  // Harmonics' drifts are stated for a season of up to this many steps, and scaled for longer ones.
  private static final double STATED_PERIOD = 24;

  final String name;
  final Dynamics dynamics;
  final SharedCovariance covariance;
  final int size;
  final int firstTable;
  final double[] row;

  /** The variance that one step adds to a response, however well the past is known. */
  final double innovation;

  /** The variances of the signal and of the response, after {@link #project}. */
  double signalVariance;

  double variance;

  private final Design design;
  private final double observation;
  private final double[] priors;
  private final double[] drifts;
  private final Transition transition;

  Candidate(String name, Dynamics dynamics, Design design, int tables, SlotAllocator slots) {
    this.name = name;
    this.dynamics = dynamics;
    this.design = design;
    firstTable = firstTable(dynamics, design);
    size = firstTable + tables;
    row = new double[size];
    covariance =
        new SharedCovariance(
            size,
            slots.take(name + ": covariance", SharedCovariance.length(size), Precision.FLOAT));
    observation = dynamics.get(Trait.OBSERVATION);
    transition = new Transition(dynamics);
    transition.span(1);
    innovation = observation + transition.levelNoise + transition.arNoise;
    priors = new double[size];
    drifts = new double[size];
    priors[LEVEL] = VAGUE;
    priors[SLOPE] = dynamics.get(Trait.SLOPE_PRIOR);
    priors[AR] = dynamics.get(Trait.AR_VARIANCE);
    for (int i = MOVING; i < size; i++) {
      describe(i);
    }
  }

  static int firstTable(Dynamics dynamics, Design design) {
    return dynamics.get(Trait.WAVE_PRIOR) > 0 ? design.row.length : design.firstWave;
  }

  private void describe(int i) {
    if (i >= firstTable) {
      priors[i] = dynamics.get(Trait.TABLE_PRIOR);
      drifts[i] = dynamics.get(Trait.TABLE_DRIFT);
    } else if (i < design.firstHarmonic) {
      priors[i] = dynamics.get(Trait.REGRESSOR_PRIOR);
      drifts[i] = dynamics.get(Trait.REGRESSOR_DRIFT);
    } else {
      Design.Harmonic harmonic = design.harmonics[i - design.firstHarmonic];
      boolean wave = i >= design.firstWave;
      double share = Math.pow(harmonic.number(), -dynamics.get(Trait.SMOOTHNESS));
      priors[i] = share * dynamics.get(wave ? Trait.WAVE_PRIOR : Trait.SEASON_PRIOR);
      drifts[i] =
          share
              * dynamics.get(wave ? Trait.WAVE_DRIFT : Trait.SEASON_DRIFT)
              * Math.min(1, STATED_PERIOD / design.period(harmonic));
    }
  }

  void begin(double[] state) {
    covariance.add(state, priors, 1);
    covariance.round(state);
  }

  /** The time update of the covariance. That of the means follows with {@link #carry}. */
  void advance(double[] state, double steps) {
    transition.span(steps);
    covariance.transformHead(state, transition.carry, transition.fade, transition.survival);
    covariance.add(state, drifts, steps);
    state[covariance.index(LEVEL, LEVEL)] += transition.levelNoise;
    state[covariance.index(SLOPE, LEVEL)] += transition.crossNoise;
    state[covariance.index(SLOPE, SLOPE)] += transition.slopeNoise;
    state[covariance.index(AR, AR)] += transition.arNoise;
  }

  void carry(double[] state, int means) {
    state[means + LEVEL] += transition.carry * state[means + SLOPE];
    state[means + SLOPE] *= transition.fade;
    state[means + AR] *= transition.survival;
  }

  /** Projects onto the design's row and the tables' effects, which are given with their unit. */
  void project(double[] state, double[] effects, double perUnit) {
    System.arraycopy(design.row, 0, row, 0, firstTable);
    for (int i = firstTable; i < size; i++) {
      row[i] = effects[i - firstTable] * perUnit;
    }
    signalVariance = covariance.project(state, row);
    variance = signalVariance + observation;
  }

  /** The measurement update of the covariance, after {@link #project}. */
  void absorb(double[] state, double trust) {
    covariance.absorb(state, trust / variance);
    covariance.round(state);
  }

  double variance(double[] state, int coefficient) {
    return state[covariance.index(coefficient, coefficient)];
  }

  /**
   * Lowers a coefficient's variance to its prior, as seeing it to be zero would. Returns the
   * precision of that sight, by which the means are to follow.
   */
  double restrain(double[] state, int coefficient) {
    double before = variance(state, coefficient);
    if (before <= priors[coefficient]) {
      return 0;
    }
    Arrays.fill(row, 0);
    row[coefficient] = 1;
    covariance.project(state, row);
    double precision = (1 - priors[coefficient] / before) / before;
    covariance.absorb(state, precision);
    return precision;
  }

  boolean isWave(int coefficient, int season) {
    return coefficient >= design.firstWave
        && design.harmonics[coefficient - design.firstHarmonic].season() == season;
  }

  /**
   * Moves what a coefficient adds to the last signal into the level, and gives it its prior again.
   */
  void restart(double[] state, int coefficient) {
    covariance.shear(state, LEVEL, coefficient, row[coefficient]);
    covariance.stretch(state, coefficient, 0);
    state[covariance.index(coefficient, coefficient)] = priors[coefficient];
    covariance.shear(state, LEVEL, coefficient, -row[coefficient]);
    covariance.round(state);
  }

  /** Doubts the first season at its present phase alone. {@link #project} must follow. */
  void loosenPhase(double[] state, double variance) {
    Arrays.fill(row, 0);
    double period = design.period(design.harmonics[0]);
    row[LEVEL] = 1 / period;
    for (int i = 0; i < design.harmonics.length && design.harmonics[i].season() == 0; i++) {
      double share = 2 * design.harmonics[i].number() < period ? 2 : 1;
      row[design.firstHarmonic + i] = share * design.row[design.firstHarmonic + i] / period;
    }
    covariance.loosen(state, row, Math.min(variance, LOOSEST));
  }

  /** Multiplies the variances of the slope, regressors and harmonics, up to their priors. */
  void loosenAll(double[] state, double factor) {
    for (int i = SLOPE; i < firstTable; i++) {
      double before = variance(state, i);
      if (i != AR && before > 0 && before < priors[i]) {
        state[covariance.index(i, i)] = Math.min(priors[i], factor * before);
      }
    }
    covariance.round(state);
  }

  void loosenLevel(double[] state, double extra) {
    state[covariance.index(LEVEL, LEVEL)] += Math.min(extra, VAGUE);
  }

  void widen(double[] state, double factor) {
    // Beyond this the level is unknown anyway, and a larger number only costs precision.
    covariance.scale(state, Math.min(factor, Math.max(1, VAGUE / variance(state, LEVEL))));
    covariance.round(state);
  }
}
