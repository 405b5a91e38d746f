package io.driftline.learner.glm;

import io.driftline.family.Measurement;
import io.driftline.family.Observation;
import io.driftline.family.Outcome;
import io.driftline.family.Prediction;
import io.driftline.filter.Column;
import io.driftline.filter.Posterior;
import io.driftline.filter.Signal;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One response at work on one thread: it reads the event, projects the state and asks the family.
 */
final class Sensor {
  final Channel channel;
  final Column[] columns;
  final Signal signal;
  final Observation observation;
  final Measurement measurement;

  /** Where the channel's memory starts in the state. */
  final int memory;

  private final Posterior posterior;
  private final boolean category;
  private @Nullable Prediction own;

  Sensor(GlmStructure model, Channel channel, Design design, Posterior posterior) {
    this.channel = channel;
    this.posterior = posterior;
    columns = new Column[channel.signals];
    Arrays.setAll(columns, i -> design.column(channel.firstSignal + i));
    signal = new Signal(channel.signals);
    observation = new Observation(channel.family.responses());
    measurement = channel.family.newMeasurement(model.update);
    memory = model.slots() + channel.memory;
    category = !channel.response.fields().get(0).levels().isEmpty();
  }

  /** Reads the observation, and says whether there is something in it to learn from. */
  boolean read(double[] values, double trust) {
    double first = values[channel.firstValue];
    observation.y[0] = first;
    boolean present = observation.y.length == 1 ? !Double.isNaN(first) : readEntries(values);
    if (channel.trials >= 0) {
      observation.trials = values[channel.trials];
    }
    double weight = channel.weight < 0 ? trust : trust * values[channel.weight];
    observation.weight = weight > 0 ? weight : 1;
    return present && weight > 0;
  }

  private boolean readEntries(double[] values) {
    double[] y = observation.y;
    boolean present = false;
    for (int i = 0; i < y.length; i++) {
      double value = values[channel.firstValue + (category ? 0 : i)];
      boolean missing = Double.isNaN(value);
      y[i] = !category || missing ? value : value == i ? 1 : 0;
      present |= !missing;
    }
    return present;
  }

  @Nullable String objection(double[] values) {
    if (channel.exposure >= 0 && !(values[channel.exposure] > 0)) {
      return "the exposure must be above zero, but is " + values[channel.exposure];
    }
    if (channel.weight >= 0 && !(values[channel.weight] >= 0)) {
      return "the weight must be zero or more, but is " + values[channel.weight];
    }
    read(values, 1);
    return channel.family.objection(observation);
  }

  /** Predicts this response alone, for the observation last read. */
  void predict(double[] state, Prediction out) {
    posterior.project(state, columns, signal);
    for (int i = 0; i < signal.size; i++) {
      out.signalMean[i] = signal.mean[i];
      out.signalVariance[i] = signal.covariance[i * signal.size + i];
    }
    measurement.predict(signal, observation, state, memory + Channel.FAMILY, out);
  }

  /** The same, in a buffer that the next call overwrites. */
  Prediction predict(double[] state, double level) {
    Prediction out = own;
    if (out == null || out.level != level) {
      out = new Prediction(level, observation.y.length, signal.size);
      own = out;
    }
    predict(state, out);
    return out;
  }

  /** Updates the signal alone, and the family's memory; the posterior can then carry it back. */
  Outcome updateSignal(double[] state) {
    posterior.prepare(state, columns, signal);
    signal.scale = 1;
    return measurement.update(signal, observation, state, memory + Channel.FAMILY);
  }
}
