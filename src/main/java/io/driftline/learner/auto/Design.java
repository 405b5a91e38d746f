package io.driftline.learner.auto;

import io.driftline.learner.auto.season.SeasonPlan;
import java.util.ArrayList;
import java.util.List;

/**
 * What multiplies the coefficients that all candidates have: the level, the slope, the AR(1) term,
 * the regressors, and the harmonics of the short seasons. Then come the waves, the first harmonics
 * of the long seasons, which only some have. Harmonics are regressions on the phase, so only the
 * first three coefficients move with time.
 */
final class Design {
  static final int LEVEL = 0;
  static final int SLOPE = 1;
  static final int AR = 2;
  static final int MOVING = 3;

  // Two harmonics draw a day or a year that is smooth. What is not is left to the tables.
  private static final int WAVES = 2;

  /** One sine or cosine of a season. */
  record Harmonic(int season, int number, boolean sine) {}

  final Harmonic[] harmonics;
  final int firstHarmonic;
  final int firstWave;
  final double[] row;

  /** The share of the shortest season that has passed, after {@link #load}. */
  double turn;

  private final double[] periods;
  private double loaded = Double.NaN;

  Design(List<Double> seasons, int regressors) {
    periods = seasons.stream().mapToDouble(Double::doubleValue).toArray();
    List<Harmonic> all = new ArrayList<>();
    int waves = 0;
    for (int season = 0; season < periods.length; season++) {
      double period = periods[season];
      boolean isLong = period > SeasonPlan.LONGEST_SHORT;
      // A week of days differs by the day, which no slow wave draws.
      boolean week = season > 0 && Math.abs(period - 7 * periods[season - 1]) < 1e-3;
      int most = !isLong ? (int) (period / 2) : week ? 0 : WAVES;
      for (int number = 1; number <= most; number++) {
        all.add(new Harmonic(season, number, false));
        if (2 * number < period) {
          all.add(new Harmonic(season, number, true));
        }
      }
      waves += isLong ? 2 * most : 0;
    }
    harmonics = all.toArray(Harmonic[]::new);
    firstHarmonic = MOVING + regressors;
    row = new double[firstHarmonic + harmonics.length];
    firstWave = row.length - waves;
    row[LEVEL] = 1;
    row[AR] = 1;
  }

  double period(Harmonic harmonic) {
    return periods[harmonic.season()];
  }

  /** Fills the seasonal part of {@link #row}. */
  void load(double position) {
    if (position == loaded) {
      return;
    }
    loaded = position;
    turn = periods.length == 0 ? 0 : turn(position, 0);
    double cos = 0;
    double sin = 0;
    double baseCos = 0;
    double baseSin = 0;
    for (int i = 0; i < harmonics.length; i++) {
      Harmonic harmonic = harmonics[i];
      if (!harmonic.sine() && harmonic.number() == 1) {
        double angle = 2 * Math.PI * turn(position, harmonic.season());
        baseCos = Math.cos(angle);
        baseSin = Math.sin(angle);
        cos = baseCos;
        sin = baseSin;
      } else if (!harmonic.sine()) {
        double turned = cos * baseCos - sin * baseSin;
        sin = sin * baseCos + cos * baseSin;
        cos = turned;
      }
      row[firstHarmonic + i] = harmonic.sine() ? sin : cos;
    }
  }

  private double turn(double position, int season) {
    double turns = position / periods[season];
    return turns - Math.floor(turns);
  }
}
