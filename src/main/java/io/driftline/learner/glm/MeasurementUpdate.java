package io.driftline.learner.glm;

import io.driftline.family.Outcome;
import io.driftline.family.Update;
import io.driftline.filter.Posterior;
import java.util.Arrays;

/** The measurement update of a dynamic GLM, one response after another. All or nothing. */
final class MeasurementUpdate {
  private final GlmStructure model;
  private final DesignMatrix design;
  private final Posterior posterior;
  private final ResponseFilter[] filters;
  private final DiffusePrior[] starts;
  private final WindUp windUp;
  private final Linearisation linearisation;
  private final boolean linearises;
  private final double[] memory;
  private final double[] backup;
  private final double[] anchor;
  private final double[] spare;

  MeasurementUpdate(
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
    starts = new DiffusePrior[filters.length];
    Arrays.setAll(starts, i -> new DiffusePrior(model, filters[i], posterior));
    linearisation = new Linearisation(posterior, windUp);
    linearises =
        model.update == Update.TAYLOR
            && (filters.length > 1 || model.batchSize > 0)
            && Arrays.stream(model.layouts).allMatch(Linearisation::suits);
    backup = new double[model.layout().size()];
    spare = backup.clone();
    anchor = linearises ? backup.clone() : backup;
    memory = new double[Arrays.stream(model.layouts).mapToInt(c -> c.memorySize).max().orElse(0)];
  }

  /** Learns from every response that is present. */
  Outcome learn(double[] state, double[] values, double trust) {
    design.fill(state, values);
    if (filters.length > 1 || starts[0].due(state)) {
      double[] before = save(state);
      return conclude(state, learnEach(state, before, values, trust));
    }
    // The usual case fails before it writes, so it needs no copy.
    if (!filters[0].read(values, trust)) {
      return Outcome.LEARNT;
    }
    Outcome outcome = learn(0, state, design.arm(values));
    if (outcome != Outcome.FAILED) {
      finish(state);
    }
    return outcome;
  }

  /** The state as an update with the design last filled would first see it; it may be a copy. */
  double[] forForecast(double[] state) {
    double[] fitted = state;
    for (DiffusePrior start : starts) {
      fitted = start.forForecast(fitted, spare);
    }
    return fitted;
  }

  /** Keeps the state to go back to, and returns a copy that the next call overwrites. */
  double[] save(double[] state) {
    System.arraycopy(state, 0, backup, 0, backup.length);
    if (linearises) {
      System.arraycopy(state, 0, anchor, 0, anchor.length);
    }
    return anchor;
  }

  /** Learns from one event. Where updates are linearised, that is done at {@code before}. */
  Outcome learnEach(double[] state, double[] before, double[] values, double trust) {
    Outcome all = Outcome.LEARNT;
    int arm = design.arm(values);
    for (int i = 0; i < filters.length && all != Outcome.FAILED; i++) {
      if (filters[i].read(values, trust)) {
        if (starts[i].due(state)) {
          starts[i].apply(state, arm);
          if (linearises) {
            starts[i].apply(before, arm);
          }
        }
        all =
            worse(
                all,
                linearises
                    ? linearisation.learn(filters[i], before, state, arm)
                    : learn(i, state, arm));
      }
    }
    return all;
  }

  /** Ends a measurement, going back to the saved state if it failed. */
  Outcome conclude(double[] state, Outcome outcome) {
    if (outcome == Outcome.FAILED) {
      System.arraycopy(backup, 0, state, 0, backup.length);
    } else {
      finish(state);
    }
    return outcome;
  }

  /** Learns from the observation that one filter has read. */
  Outcome learn(int response, double[] state, int arm) {
    ResponseFilter filter = filters[response];
    int remembered = filter.layout.memorySize;
    if (remembered > 0) {
      System.arraycopy(state, filter.memory, memory, 0, remembered);
    }
    Outcome outcome = filter.updateSignal(state);
    if (outcome != Outcome.FAILED) {
      windUp.holdAtEdge(filter, state, arm);
      if (!posterior.carryBack(state, filter.signal)) {
        outcome = Outcome.FAILED;
      }
    }
    if (remembered > 0) {
      if (outcome == Outcome.FAILED || starts[response].undetermined(state)) {
        System.arraycopy(memory, 0, state, filter.memory, remembered);
        state[filter.memory + ResponseLayout.GROWTH] -= outcome == Outcome.FAILED ? 0 : 1;
      } else {
        followVariance(response, state);
      }
    }
    return outcome;
  }

  static Outcome worse(Outcome one, Outcome other) {
    return one == Outcome.FAILED || other == Outcome.LEARNT ? one : other;
  }

  private void finish(double[] state) {
    state[model.slots()] = 0;
    windUp.restrain(state);
  }

  private void followVariance(int response, double[] state) {
    ResponseFilter filter = filters[response];
    double scale = filter.signal.scale;
    int at = filter.memory;
    state[at + ResponseLayout.GROWTH] = scale * filter.layout.growth(state, model.slots());
    state[at + ResponseLayout.VARIANCE] =
        starts[response].awaitsVariance(state)
            ? starts[response].noiseVariance(state, at + ResponseLayout.FAMILY)
            : state[at + ResponseLayout.VARIANCE] * scale;
    if (filters.length == 1) {
      posterior.scale(state, scale);
      return;
    }
    // Among several responses, a variance speaks only for the coefficients in its own units.
    for (Block block : model.blocks) {
      for (int i = 0; block.first().layout().equals(filter.layout) && i < block.size(); i++) {
        posterior.stretch(state, block.at() + i, Math.sqrt(scale));
      }
    }
  }
}
