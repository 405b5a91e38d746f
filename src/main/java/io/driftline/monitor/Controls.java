package io.driftline.monitor;

import io.driftline.learner.Action;
import io.driftline.learner.Event;
import io.driftline.learner.Field;
import io.driftline.learner.KeyState;
import io.driftline.learner.Rejection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The events that steer a key without measuring it. */
final class Controls {
  private final List<Field> fields;
  private final FilterStep step;
  private final Workbench bench;
  private final ForecastReporter forecaster;
  private final Listener listener;

  Controls(List<Field> fields, FilterStep step, ForecastReporter forecaster, Listener listener) {
    this.fields = fields;
    this.step = step;
    this.forecaster = forecaster;
    this.listener = listener;
    bench = step.bench;
  }

  /** Why an event that is no measurement cannot be applied, or null if it can. */
  @Nullable String validate(Event event) {
    Action action = event.action();
    if (action instanceof Action.Intervene intervention) {
      return validate(intervention, event.values());
    }
    return action instanceof Action.Mute
            || action instanceof Action.Pause
            || action instanceof Action.Reset
        ? null
        : "decide, reward and observe need a job with a bandit section";
  }

  void apply(KeyState key, Event event) {
    if (event.action() instanceof Action.Intervene intervention) {
      intervene(key, event, intervention);
    } else if (event.action() instanceof Action.Mute mute) {
      key.muted = mute.muted();
      if (key.muted) {
        step.incidents.close(event.key(), key, event.time(), "The key was muted.");
      }
    } else if (event.action() instanceof Action.Pause pause) {
      key.paused = pause.paused();
    }
  }

  private @Nullable String validate(Action.Intervene intervention, double[] values) {
    if (!Double.isFinite(intervention.shift() + intervention.widen())
        || intervention.widen() <= 0) {
      return "an intervention needs a finite shift, and a finite widen above zero";
    }
    if (values.length > fields.size()) {
      return "it has " + values.length + " values, but the model has " + fields.size() + " fields";
    }
    for (int i = bench.responses.fields(); i < values.length; i++) {
      String objection = Double.isNaN(values[i]) ? null : fields.get(i).validate(values[i]);
      if (objection != null) {
        return objection;
      }
    }
    return null;
  }

  private void intervene(KeyState key, Event event, Action.Intervene intervention) {
    step.flush(event.key(), key);
    double[] moved = key.posterior.clone();
    double[] values = bench.valuesAt(event.time(), regressors(key, event));
    bench.learner.intervene(moved, values, intervention.shift(), intervention.widen());
    for (int i = 0; i < moved.length; i++) {
      if (Double.isFinite(key.posterior[i]) && !Double.isFinite(moved[i])) {
        listener.reject(
            event, Rejection.Cause.NUMERICAL, "its values are too large to give a finite update");
        return;
      }
    }
    step.smooth(event.key(), key);
    System.arraycopy(moved, 0, key.posterior, 0, moved.length);
    forecaster.owe(key);
    step.expectChange(key, event);
  }

  /** The event's own, and for those that it leaves out the key's last, if they matter. */
  private double[] regressors(KeyState key, Event event) {
    double[] values = bench.standIn(key, Double.NaN);
    for (int i = bench.responses.fields(); i < values.length; i++) {
      if (i < event.values().length && !Double.isNaN(event.values()[i])) {
        values[i] = event.values()[i];
      } else if (bench.learner.shiftsLevel()) {
        values[i] = 0;
      }
    }
    return values;
  }
}
