package io.driftline.learner.glm;

import io.driftline.filter.Column;
import io.driftline.filter.Packed;
import io.driftline.filter.Posterior;
import java.util.Arrays;

/** Changes to a dynamic GLM's posterior that do not come from the likelihood. */
final class Interventions {
  // What is allowed for where the link does not say how far the signal has moved.
  private static final double UNKNOWN_CHANGE = 2;
  private static final double WIDENING = 2;

  private final GlmStructure model;
  private final DesignMatrix design;
  private final Posterior posterior;
  private final ResponseFilter[] filters;
  private final WindUp windUp;

  Interventions(
      GlmStructure model,
      DesignMatrix design,
      Posterior posterior,
      ResponseFilter[] filters,
      WindUp windUp) {
    this.model = model;
    this.design = design;
    this.posterior = posterior;
    this.filters = filters;
    this.windUp = windUp;
  }

  void intervene(double[] state, double[] values, double shift, double widen) {
    design.fill(state, values);
    for (ResponseFilter filter : filters) {
      // Shifting every category of a multinomial would only move its reference.
      int count = filter.layout.scales[0] == SignalScale.IDENTITY ? filter.signal.size : 1;
      for (int i = 0; i < count; i++) {
        filter.signal.updatedMean[i] = filter.columns[i].signal(state) + shift;
      }
    }
    for (ResponseFilter filter : filters) {
      for (int i = 0; i < filter.signal.size; i++) {
        if (moves(filter, i)) {
          Column column = filter.columns[i];
          move(state, column, filter.signal.updatedMean[i] - column.signal(state));
        }
      }
    }
    posterior.scale(state, widen);
  }

  /** Whether each signal that {@link #intervene} moves has a level. */
  boolean shiftsLevel() {
    for (ResponseFilter filter : filters) {
      for (int i = 0; i < filter.signal.size; i++) {
        if (moves(filter, i) && !hasLevel(filter.layout.firstSignal + i)) {
          return false;
        }
      }
    }
    return true;
  }

  void relearn(double[] state, double[] values) {
    design.fill(state, values);
    // Where the drift is learnt, a faster rate takes over instead.
    if (Arrays.stream(model.blocks).noneMatch(Block::learnsDrift)) {
      posterior.scale(state, WIDENING);
      windUp.restrain(state, model.blocks);
    }
    for (ResponseFilter filter : filters) {
      if (filter.read(values, 1)) {
        for (int i = 0; i < filter.signal.size; i++) {
          if (filter.layout.locates(i)) {
            double observed = filter.layout.scales[i].signalOf(filter.observation.y[i]);
            double change = observed - filter.columns[i].signal(state);
            open(state, filter.columns[i], Double.isNaN(change) ? UNKNOWN_CHANGE : change);
          }
        }
      }
    }
  }

  private static boolean moves(ResponseFilter filter, int signal) {
    return signal == 0 || filter.layout.scales[signal] == SignalScale.IDENTITY;
  }

  private boolean hasLevel(int column) {
    return Arrays.stream(model.blocks)
        .filter(Block::isTrend)
        .flatMap(block -> block.readings().stream())
        .anyMatch(reading -> reading.column() == column);
  }

  // The level takes the shift if there is one; otherwise the least certain coefficients do.
  private void move(double[] state, Column column, double shift) {
    int level = level(column);
    double variance = posterior.covariance(state, column, column);
    if (level >= 0) {
      state[level] += shift;
    } else if (variance > 0) {
      posterior.carryBack(state, column, shift, variance, variance);
    }
  }

  // Adds the square of the change to the signal's variance.
  private void open(double[] state, Column column, double change) {
    double square = change * change;
    if (!Double.isFinite(square)) {
      return;
    }
    int level = level(column);
    if (level >= 0) {
      state[Packed.index(model.size, level, level)] += square;
      return;
    }
    double own = 0;
    for (int entry = 0; entry < column.count(); entry++) {
      double value = column.value(entry);
      own += value * value * posterior.variance(state, column.index(entry));
    }
    for (int entry = 0; Double.isFinite(square / own) && entry < column.count(); entry++) {
      state[Packed.index(model.size, column.index(entry), column.index(entry))] *= 1 + square / own;
    }
  }

  private int level(Column column) {
    for (Block block : model.blocks) {
      for (int entry = 0; block.isTrend() && entry < column.count(); entry++) {
        if (column.index(entry) == block.at()) {
          return block.at();
        }
      }
    }
    return -1;
  }
}
