package io.driftline.learner.glm;

import io.driftline.family.Outcome;
import io.driftline.family.Update;
import io.driftline.filter.Posterior;
import java.util.Arrays;

/** The measurement update of a dynamic GLM, one response after another. All or nothing. */
final class Measuring {
  private final GlmStructure model;
  private final Design design;
  private final Posterior posterior;
  private final Sensor[] sensors;
  private final VagueStart[] starts;
  private final WindUp windUp;
  private final Linearisation linearisation;
  private final boolean linearises;
  private final double[] memory;
  private final double[] backup;
  private final double[] anchor;
  private final double[] spare;

  Measuring(
      GlmStructure model, Design design, Posterior posterior, Sensor[] sensors, WindUp windUp) {
    this.model = model;
    this.design = design;
    this.posterior = posterior;
    this.sensors = sensors;
    this.windUp = windUp;
    starts = new VagueStart[sensors.length];
    Arrays.setAll(starts, i -> new VagueStart(model, sensors[i], posterior));
    linearisation = new Linearisation(posterior, windUp);
    linearises =
        model.update == Update.TAYLOR
            && (sensors.length > 1 || model.batchSize > 0)
            && Arrays.stream(model.channels).allMatch(Linearisation::suits);
    backup = new double[model.layout().size()];
    spare = backup.clone();
    anchor = linearises ? backup.clone() : backup;
    memory = new double[Arrays.stream(model.channels).mapToInt(c -> c.memorySize).max().orElse(0)];
  }

  /** Learns from every response that is present. */
  Outcome learn(double[] state, double[] values, double trust) {
    design.fill(state, values);
    if (sensors.length > 1 || starts[0].due(state)) {
      double[] before = save(state);
      return conclude(state, learnEach(state, before, values, trust));
    }
    // The usual case fails before it writes, so it needs no copy.
    if (!sensors[0].read(values, trust)) {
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
    for (VagueStart start : starts) {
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
    for (int i = 0; i < sensors.length && all != Outcome.FAILED; i++) {
      if (sensors[i].read(values, trust)) {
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
                    ? linearisation.learn(sensors[i], before, state, arm)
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

  /** Learns from the observation that one sensor has read. */
  Outcome learn(int response, double[] state, int arm) {
    Sensor sensor = sensors[response];
    int remembered = sensor.channel.memorySize;
    if (remembered > 0) {
      System.arraycopy(state, sensor.memory, memory, 0, remembered);
    }
    Outcome outcome = sensor.updateSignal(state);
    if (outcome != Outcome.FAILED) {
      windUp.holdAtEdge(sensor, state, arm);
      if (!posterior.carryBack(state, sensor.signal)) {
        outcome = Outcome.FAILED;
      }
    }
    if (remembered > 0) {
      if (outcome == Outcome.FAILED || starts[response].undetermined(state)) {
        System.arraycopy(memory, 0, state, sensor.memory, remembered);
        state[sensor.memory + Channel.GROWTH] -= outcome == Outcome.FAILED ? 0 : 1;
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
    Sensor sensor = sensors[response];
    double scale = sensor.signal.scale;
    int at = sensor.memory;
    state[at + Channel.GROWTH] = scale * sensor.channel.growth(state, model.slots());
    state[at + Channel.VARIANCE] =
        starts[response].awaitsVariance(state)
            ? starts[response].noiseVariance(state, at + Channel.FAMILY)
            : state[at + Channel.VARIANCE] * scale;
    if (sensors.length == 1) {
      posterior.scale(state, scale);
      return;
    }
    // Among several responses, a variance speaks only for the coefficients in its own units.
    for (Block block : model.blocks) {
      for (int i = 0; block.first().channel().equals(sensor.channel) && i < block.size(); i++) {
        posterior.stretch(state, block.at() + i, Math.sqrt(scale));
      }
    }
  }
}
