package io.driftline.learner.auto;

import io.driftline.learner.bank.MixtureMoments;
import java.util.Arrays;

/**
 * The coefficients that an estimate lists, read on the raw scale so that they are in the data's
 * units: level, slope, each season's present effect, and the regressors.
 */
final class Summary {
  private final Design design;
  private final Filter[] filters;
  private final Ensemble raw;
  private final double[][] rows;
  private final int[] from;
  private final int[] to;
  private final double[] ownMean;
  private final double[] ownVariance;

  Summary(Design design, Filter[] filters, Ensemble raw) {
    this.design = design;
    this.filters = filters;
    this.raw = raw;
    int size = 2 + design.periods.length + design.size - design.firstRegressor;
    rows = new double[size][design.size];
    from = new int[size];
    to = new int[size];
    ownMean = new double[size];
    ownVariance = new double[size];
    Arrays.fill(from, design.size);
    include(0, Design.LEVEL);
    include(0, Design.CYCLE);
    include(1, Design.SLOPE);
    for (int i = 0; i < design.waves.size(); i++) {
      include(2 + design.waves.get(i).season(), Design.MOVING + i);
    }
    for (int i = design.firstRegressor; i < design.size; i++) {
      include(0, i);
      include(size - design.size + i, i);
    }
  }

  /** Needs the design's row and the raw ensemble's weights and noises to be current. */
  void write(double[] state, double unit, double[] mean, double[] variance) {
    for (int i = 0; i < design.waves.size(); i++) {
      rows[2 + design.waves.get(i).season()][Design.MOVING + i] = design.row[Design.MOVING + i];
    }
    for (int i = design.firstRegressor; i < design.size; i++) {
      // The filters measure a regressor from its first value; the level is stated at zero.
      rows[0][i] = -design.origin(state, i - design.firstRegressor);
    }
    MixtureMoments average = new MixtureMoments(mean, variance);
    for (int i = 0; i < filters.length; i++) {
      if (raw.shares[i] > 1e-6) {
        double noise = unit * unit * raw.noises[i];
        for (int j = 0; j < rows.length; j++) {
          ownMean[j] = unit * raw.sum(state, i, rows[j], from[j], to[j]);
          ownVariance[j] = noise * filters[i].varianceOf(state, rows[j], from[j], to[j]);
        }
        for (int j = design.firstRegressor; j < design.size; j++) {
          if (design.reach(state, j - design.firstRegressor) == 0) {
            ownVariance[rows.length - design.size + j] = noise * Filter.REGRESSOR_PRIOR;
          }
        }
        average.add(raw.shares[i], ownMean, ownVariance);
      }
    }
  }

  private void include(int row, int coefficient) {
    rows[row][coefficient] = 1;
    from[row] = Math.min(from[row], coefficient);
    to[row] = Math.max(to[row], coefficient + 1);
  }
}
