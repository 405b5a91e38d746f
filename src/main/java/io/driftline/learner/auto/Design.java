package io.driftline.learner.auto;

import io.driftline.learner.SlotAllocator;
import java.util.ArrayList;
import java.util.List;

/**
 * The coefficients of a filter, and what multiplies each at one event. They are the level, the
 * slope, the two states of a damped cycle, the harmonics, and the regressors. Harmonics are
 * regressions on the phase, so that only the first four coefficients move with time.
 */
final class Design {
  static final int LEVEL = 0;
  static final int SLOPE = 1;
  static final int CYCLE = 2;
  static final int MOVING = 4;

  private static final int FIRST_HARMONICS = 6;
  private static final int LATER_HARMONICS = 2;
  private static final double REACH_RATE = 0.02;

  /** One sine or cosine of a season. */
  record Wave(int season, int harmonic, boolean sine) {}

  final int size;
  final int firstRegressor;
  final List<Wave> waves = new ArrayList<>();
  final double[] periods;
  final double[] row;

  private final int regressors;
  private final int phases;
  private final int origins;
  private final int reaches;

  Design(AutoModel model, SlotAllocator slots) {
    periods = model.seasons().stream().mapToDouble(Double::doubleValue).toArray();
    for (int season = 0; season < periods.length; season++) {
      int most = season == 0 || periods[season] <= 12 ? FIRST_HARMONICS : LATER_HARMONICS;
      for (int harmonic = 1; harmonic <= most && 2 * harmonic <= periods[season]; harmonic++) {
        waves.add(new Wave(season, harmonic, false));
        if (2 * harmonic < periods[season]) {
          waves.add(new Wave(season, harmonic, true));
        }
      }
    }
    regressors = model.regressors().size();
    firstRegressor = MOVING + waves.size();
    size = firstRegressor + regressors;
    row = new double[size];
    row[LEVEL] = 1;
    row[CYCLE] = 1;
    phases = slots.take("phases", periods.length);
    origins = slots.take("first values of the regressors", regressors);
    reaches = slots.take("mean squares of the regressors", regressors);
  }

  /** The share of a season that has passed, counted from the key's first event. */
  double phase(double[] state, int season) {
    return state[phases + season] / periods[season];
  }

  double origin(double[] state, int regressor) {
    return state[origins + regressor];
  }

  /** A regressor's typical squared distance from its first value; zero until it has moved. */
  double reach(double[] state, int regressor) {
    return state[reaches + regressor];
  }

  void begin(double[] state, double[] values) {
    System.arraycopy(values, 1, state, origins, regressors);
  }

  void advance(double[] state, double localSteps) {
    for (int season = 0; season < periods.length; season++) {
      double phase = (state[phases + season] + localSteps) % periods[season];
      state[phases + season] = phase < 0 ? phase + periods[season] : phase;
    }
  }

  /** Returns whether the regressor moves here for the first time, which gives it a scale. */
  boolean wakes(double[] state, int regressor, double value) {
    double distance = value - origin(state, regressor);
    if (reach(state, regressor) > 0 || !(Math.abs(distance) > 1e-30)) {
      return false;
    }
    state[reaches + regressor] = distance * distance;
    return true;
  }

  /** Fills {@link #row}. */
  void load(double[] state, double[] values) {
    loadWaves(state);
    for (int i = 0; i < regressors; i++) {
      row[firstRegressor + i] = reach(state, i) > 0 ? values[1 + i] - origin(state, i) : 0;
    }
  }

  /** Fills the seasonal part of {@link #row}. */
  void loadWaves(double[] state) {
    double cos = 0;
    double sin = 0;
    double baseCos = 0;
    double baseSin = 0;
    for (int i = 0; i < waves.size(); i++) {
      Wave wave = waves.get(i);
      if (!wave.sine() && wave.harmonic() == 1) {
        double angle = 2 * Math.PI * phase(state, wave.season());
        baseCos = Math.cos(angle);
        baseSin = Math.sin(angle);
        cos = baseCos;
        sin = baseSin;
      } else if (!wave.sine()) {
        double turned = cos * baseCos - sin * baseSin;
        sin = sin * baseCos + cos * baseSin;
        cos = turned;
      }
      row[MOVING + i] = wave.sine() ? sin : cos;
    }
  }

  /** Takes the loaded row into the regressors' scales. */
  void learn(double[] state) {
    for (int i = 0; i < regressors; i++) {
      double distance = row[firstRegressor + i];
      if (distance != 0) {
        state[reaches + i] += REACH_RATE * (distance * distance - state[reaches + i]);
      }
    }
  }
}
