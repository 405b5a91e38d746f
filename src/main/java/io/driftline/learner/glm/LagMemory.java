package io.driftline.learner.glm;

import io.driftline.component.Lags;
import io.driftline.component.Place;
import io.driftline.family.Prediction;
import java.util.ArrayList;
import java.util.List;

/** Feeds each event's responses, or forecasts of those that are missing, to the lags of a model. */
final class LagMemory {
  private static final double ONE_DEVIATION = 0.6826894921370859;

  private final DesignMatrix design;
  private final Source[] sources;

  /** {@code forecast} holds the mean and interval that stand in for a missing response. */
  private record Source(
      Lags lags, Place place, ResponseFilter filter, int value, double[] forecast) {}

  LagMemory(GlmStructure model, DesignMatrix design, ResponseFilter[] filters) {
    this.design = design;
    List<Source> all = new ArrayList<>();
    for (Block block : model.blocks) {
      if (block.component() instanceof Lags lags) {
        int value = block.place().inputs()[0];
        for (ResponseFilter filter : filters) {
          if (value >= filter.layout.firstValue && value < filter.layout.next().value()) {
            all.add(new Source(lags, block.place(), filter, value, new double[3]));
          }
        }
      }
    }
    sources = all.toArray(Source[]::new);
  }

  /** Whether enough events have passed for every lag to be known. */
  boolean ready(double[] state) {
    for (Source source : sources) {
      if (!source.lags.ready(source.place, state)) {
        return false;
      }
    }
    return true;
  }

  void remember(double[] state, double[] values) {
    for (Source source : sources) {
      if (Double.isNaN(values[source.value])) {
        forecast(source, state, values);
      }
    }
    for (Source source : sources) {
      double[] forecast = source.forecast;
      if (Double.isNaN(values[source.value])) {
        source.lags.impute(source.place, state, forecast[0], forecast[1], forecast[2]);
      } else {
        source.lags.observe(source.place, state, values[source.value]);
      }
    }
  }

  private void forecast(Source source, double[] state, double[] values) {
    design.fill(state, values);
    source.filter.read(values, 1);
    Prediction prediction = source.filter.predict(state, ONE_DEVIATION);
    int entry = source.value - source.filter.layout.firstValue;
    source.forecast[0] = prediction.mean[entry];
    source.forecast[1] = prediction.lower[entry];
    source.forecast[2] = prediction.upper[entry];
  }
}
