package io.driftline.learner.glm;

import io.driftline.family.FamilyWorkspace;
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
final class ResponseFilter {
  final ResponseLayout layout;
  final Column[] columns;
  final Signal signal;
  final Observation observation;
  final FamilyWorkspace measurement;

  /** Where the response's memory starts in the state. */
  final int memory;

  private final Posterior posterior;
  private final boolean category;
  private @Nullable Prediction own;

  ResponseFilter(
      GlmStructure model, ResponseLayout layout, DesignMatrix design, Posterior posterior) {
    this.layout = layout;
    this.posterior = posterior;
    columns = new Column[layout.signals];
    Arrays.setAll(columns, i -> design.column(layout.firstSignal + i));
    signal = new Signal(layout.signals);
    observation = new Observation(layout.family.responses());
    measurement = layout.family.newWorkspace(model.update);
    memory = model.slots() + layout.memory;
    category = !layout.response.fields().get(0).levels().isEmpty();
  }

  /** Reads the observation, and says whether there is something in it to learn from. */
  boolean read(double[] values, double trust) {
    double first = values[layout.firstValue];
    observation.y[0] = first;
    boolean present = observation.y.length == 1 ? !Double.isNaN(first) : readEntries(values);
    if (layout.trials >= 0) {
      observation.trials = values[layout.trials];
    }
    double weight = layout.weight < 0 ? trust : trust * values[layout.weight];
    observation.weight = weight > 0 ? weight : 1;
    return present && weight > 0;
  }

  private boolean readEntries(double[] values) {
    double[] y = observation.y;
    boolean present = false;
    for (int i = 0; i < y.length; i++) {
      double value = values[layout.firstValue + (category ? 0 : i)];
      boolean missing = Double.isNaN(value);
      y[i] = !category || missing ? value : value == i ? 1 : 0;
      present |= !missing;
    }
    return present;
  }

  @Nullable String validate(double[] values) {
    if (layout.exposure >= 0 && !(values[layout.exposure] > 0)) {
      return "the exposure must be above zero, but is " + values[layout.exposure];
    }
    if (layout.weight >= 0 && !(values[layout.weight] >= 0)) {
      return "the weight must be zero or more, but is " + values[layout.weight];
    }
    read(values, 1);
    return layout.family.validate(observation);
  }

  /** Predicts this response alone, for the observation last read. */
  void predict(double[] state, Prediction out) {
    posterior.project(state, columns, signal);
    for (int i = 0; i < signal.size; i++) {
      out.signalMean[i] = signal.mean[i];
      out.signalVariance[i] = signal.covariance[i * signal.size + i];
    }
    measurement.predict(signal, observation, state, memory + ResponseLayout.FAMILY, out);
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
    return measurement.update(signal, observation, state, memory + ResponseLayout.FAMILY);
  }
}
