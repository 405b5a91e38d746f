package io.driftline.learner.glm;

import io.driftline.filter.Posterior;
import io.driftline.filter.Signal;
import java.util.Arrays;

/** Fits the default priors of one response to the size of a key's first observation. */
final class DiffusePrior {
  // A signal this many times less certain than the noise is not yet determined by the data.
  private static final double UNDETERMINED = 1e3;
  private static final double FLAT = 1e100;

  private final GlmStructure model;
  private final ResponseFilter filter;
  private final Posterior posterior;
  private final Block[] relative;
  private final Level[] levels;
  private final int vagueCoefficients;
  private final LargeRegressors large;

  /** A level that was given no prior, and the signal that it feeds. */
  private record Level(Block block, int at, int signal) {}

  DiffusePrior(GlmStructure model, ResponseFilter filter, Posterior posterior) {
    this.model = model;
    this.filter = filter;
    this.posterior = posterior;
    relative =
        Arrays.stream(model.blocks)
            .filter(block -> block.first().layout().equals(filter.layout))
            .filter(block -> block.hasRelativePrior(0))
            .toArray(Block[]::new);
    vagueCoefficients =
        Arrays.stream(relative).filter(block -> !block.learnsPrior()).mapToInt(Block::size).sum();
    large = new LargeRegressors(model, relative, filter.columns, posterior);
    // An arm's level is not moved on a log scale, where its prior is what makes it be explored.
    levels =
        Arrays.stream(relative)
            .filter(block -> block.isTrend() && block.term().priorMean() == null)
            .filter(block ->
                block.scale() == SignalScale.IDENTITY
                    || (block.scale() == SignalScale.LOG && block.arm() == Block.ALL_ARMS))
            .map(block -> new Level(block, block.at(), block.first().signal()))
            .toArray(Level[]::new);
  }

  /** Whether {@link #apply} may change this state. */
  boolean due(double[] state) {
    for (Level level : levels) {
      if (state[level.at] == 0) {
        return true;
      }
    }
    return (awaitsVariance(state) && relative.length > 0) || large.due(state);
  }

  /** The state to forecast from: this one, or its copy in {@code spare} with a narrower prior. */
  double[] forForecast(double[] state, double[] spare) {
    if (!large.due(state)) {
      return state;
    }
    System.arraycopy(state, 0, spare, 0, spare.length);
    large.narrow(spare);
    return spare;
  }

  void apply(double[] state, int arm) {
    large.narrow(state);
    if (awaitsVariance(state)) {
      rescale(state);
    }
    for (Level level : levels) {
      double prior = level.block.priorVariance(0, state, model.slots());
      boolean untouched =
          state[level.at] == 0 && posterior.variance(state, level.at) >= prior * (1 - 1e-9);
      if (untouched && level.block.serves(arm)) {
        double observed = level.block.scale().signalOf(filter.observation.y[level.signal]);
        double error = observed - filter.columns[level.signal].signal(state);
        if (Double.isFinite(error)) {
          state[level.at] = error;
        }
      }
    }
  }

  /** Whether a learnt variance is still to see its first observation. */
  boolean awaitsVariance(double[] state) {
    return filter.layout.memorySize > 0
        && filter.layout.scales[0] == SignalScale.IDENTITY
        && state[filter.memory + ResponseLayout.VARIANCE] == 0;
  }

  /**
   * Whether the signal last projected is too vague for its error to say anything of the noise. That
   * holds only for the first events, at most one for each coefficient with a default prior.
   */
  boolean undetermined(double[] state) {
    double variance = state[filter.memory + ResponseLayout.VARIANCE];
    double passedOver = -state[filter.memory + ResponseLayout.GROWTH];
    return passedOver >= 0
        && passedOver < vagueCoefficients
        && variance > 0
        && filter.signal.covariance[0] > UNDETERMINED * variance;
  }

  /** The noise variance that this memory of the family implies. */
  double noiseVariance(double[] memory, int at) {
    double guess = filter.measurement.guessedVariance(memory, at);
    return guess > 0
        ? guess
        : SignalScale.noiseVariance(filter.layout.family, filter.measurement, 0, memory, at);
  }

  // The family starts from the observation under a flat prior, and the priors take its units.
  private void rescale(double[] state) {
    int family = filter.memory + ResponseLayout.FAMILY;
    Signal flat = new Signal(filter.signal.size);
    flat.covariance[0] = FLAT;
    filter.measurement.update(flat, filter.observation, state, family);
    double variance = noiseVariance(state, family);
    state[filter.memory + ResponseLayout.VARIANCE] = variance;
    double ratio = variance / filter.layout.initialUnit(0);
    for (Block block : relative) {
      for (int i = 0; i < block.size(); i++) {
        if (block.hasRelativePrior(i)) {
          posterior.stretch(state, block.at() + i, Math.sqrt(ratio));
        }
      }
    }
  }
}
