package io.driftline.monitor;

import io.driftline.family.Prediction;
import io.driftline.learner.Clock;
import io.driftline.learner.KeyState;
import io.driftline.learner.Span;

/** Forecasts the steps after a key's last event, with the regressors as they last were. */
final class ForecastReporter {
  private final Workbench bench;
  private final Clock clock;
  private final MonitorSettings settings;
  private final Listener listener;
  private final boolean wanted;

  ForecastReporter(Workbench bench, MonitorSettings settings, boolean wanted, Listener listener) {
    this.bench = bench;
    clock = bench.clock;
    this.wanted = wanted && settings.horizon() > 0;
    this.settings = settings;
    this.listener = listener;
  }

  /** Notes an event, and forecasts if the cadence asks for it. */
  void afterEvent(String name, KeyState key) {
    owe(key);
    Span every = settings.forecastEvery();
    if (every != null && Throttle.allows(every, key.lastForecast, key.times.lastEvent(), clock)) {
      key.lastForecast = key.times.lastEvent();
      settle(name, key);
    }
  }

  /** Notes that the last forecast is out of date. */
  void owe(KeyState key) {
    key.forecastOwed = wanted && key.times.started();
  }

  /** Forecasts, unless nothing has happened since the last forecast. */
  void settle(String name, KeyState key) {
    if (!key.forecastOwed || !wanted || !bench.knowsContext(key)) {
      return;
    }
    key.forecastOwed = false;
    double[] input = bench.standIn(key, Double.NaN);
    long origin = bench.timeline.forecastOrigin(key.times);
    long previous = origin;
    for (int horizon = 1; horizon <= settings.horizon(); horizon++) {
      long time = clock.stepsAfter(origin, horizon);
      boolean chained = horizon > 1 && bench.learner.stepwise();
      if (chained) {
        bench.learner.skip(bench.posterior, bench.valuesAt(previous, input));
      }
      double[] values = bench.valuesAt(time, input);
      if (chained) {
        bench.advanceFrom(previous, time, 0, values);
      } else {
        System.arraycopy(key.posterior, 0, bench.posterior, 0, bench.posterior.length);
        bench.advanceFrom(key.times.clock(), time, key.times.idleSteps() + horizon - 1, values);
      }
      Prediction ahead = bench.predict(values);
      listener.forecast(
          new Forecast(
              name, time, horizon, ahead.mean.clone(), ahead.lower.clone(), ahead.upper.clone()));
      previous = time;
    }
  }
}
