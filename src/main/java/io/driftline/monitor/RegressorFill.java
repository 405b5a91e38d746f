package io.driftline.monitor;

import io.driftline.learner.Event;
import io.driftline.learner.Field;
import io.driftline.learner.Fillable;
import io.driftline.learner.KeyState;
import io.driftline.learner.Model;
import io.driftline.learner.Rejection;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Carries each regressor's last value on to the events that lack it. Those values are the second
 * half of the key's context. They differ from the first, which ticks and forecasts use, once a row
 * has brought a regressor but was not learnt.
 */
final class RegressorFill {
  private final List<Field> fields;
  private final Fillable fillable;
  private final Workbench bench;
  private final TrackerOptions options;
  private final Listener listener;
  private final int first;
  private final int count;

  RegressorFill(Model model, Workbench bench, TrackerOptions options, Listener listener) {
    this.bench = bench;
    this.options = options;
    this.listener = listener;
    fields = model.fields();
    fillable = new Fillable(model);
    first = bench.responses.fields();
    count = fields.size() - first;
  }

  /** Why the model cannot use these values, even once they are filled; null if it can. */
  @Nullable String objection(double[] values) {
    if (options.fill()) {
      return bench.learner.objection(fillable.padded(values));
    }
    String objection = bench.learner.objection(values);
    int empty = objection == null ? -1 : fillable.firstEmpty(values);
    return empty < 0 ? objection : lacks(empty) + Fillable.ADVICE;
  }

  /** The event with every regressor; null, after a rejection, if one has never had a value. */
  @Nullable Event fill(KeyState key, Event event) {
    if (!options.fill() || count == 0) {
      return event;
    }
    double[] values = event.values().clone();
    for (int i = first; i < fields.size() && key.context.length >= count; i++) {
      if (Double.isNaN(values[i])) {
        // A job that did not fill until now has only the first half.
        values[i] = key.context[key.context.length - count + i - first];
      }
    }
    // On a stream, a question may be a what-if about any time, and must leave no trace.
    if (!bench.timeline.isLate(key.times, event.time())
        && (options.inOrder() || !bench.responses.isQuestion(event))) {
      remember(key, event.time(), values);
    }
    int empty = fillable.firstEmpty(values);
    if (empty >= 0) {
      listener.reject(
          event,
          Rejection.Cause.MISSING_FIELD,
          lacks(empty) + ", and its key has no earlier one for input.fill to carry on");
      return null;
    }
    return new Event(
        event.key(), event.time(), values, event.action(), event.source(), event.position());
  }

  private void remember(KeyState key, long time, double[] values) {
    if (key.context.length != 2 * count) {
      int known = key.context.length == count ? count : 0;
      key.context = Arrays.copyOf(key.context, 2 * count);
      Arrays.fill(key.context, known, count, Double.NaN);
    }
    System.arraycopy(values, first, key.context, count, count);
    if (!key.times.started()) {
      // The key is kept although it may learn nothing, so it must expire too.
      bench.timeline.excuse(key.times, time);
    }
  }

  private String lacks(int field) {
    return "the field '" + fields.get(field).name() + "' has no value";
  }
}
