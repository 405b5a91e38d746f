package io.driftline.learner;

import io.driftline.Internal;
import java.util.List;

/** Picks the response out of an event's values, with one entry for each level of a category. */
@Internal
public final class Responses {
  private final int[] levels;
  private final double[] y;

  public Responses(Model model) {
    levels =
        model.fields().stream()
            .filter(Field::response)
            .map(Field::levels)
            .mapToInt(List::size)
            .toArray();
    y = new double[model.responses()];
  }

  /** How many of an event's first values are responses. */
  public int fields() {
    return levels.length;
  }

  /** Whether an event asks for a measurement, but every response is missing. */
  public boolean isQuestion(Event event) {
    double[] values = event.values();
    if (!(event.action() instanceof Action.Measure) || values.length < levels.length) {
      return false;
    }
    return areMissing(values);
  }

  public boolean areMissing(double[] values) {
    for (int i = 0; i < levels.length; i++) {
      if (!Double.isNaN(values[i])) {
        return false;
      }
    }
    return true;
  }

  /** The response, in a buffer that the next call overwrites. */
  public double[] of(double[] values) {
    int entry = 0;
    for (int i = 0; i < levels.length; i++) {
      if (levels[i] == 0) {
        y[entry++] = values[i];
      }
      for (int level = 0; level < levels[i]; level++) {
        y[entry++] = Double.isNaN(values[i]) ? Double.NaN : values[i] == level ? 1 : 0;
      }
    }
    return y;
  }
}
