package io.driftline.config;

import io.driftline.config.yaml.Setting;
import io.driftline.learner.Clock;
import io.driftline.learner.Span;
import io.driftline.monitor.MonitorSettings;

/** The {@code monitor} section. */
final class MonitorReader {
  private static final int MAX_HORIZON = 10_000;
  private static final int MAX_TICKS = 100_000;
  // Zeros are data: stopping as early as ticks do would bias a sparse series upwards.
  private static final int USUAL_ZEROS = 10_000;

  private MonitorReader() {}

  static MonitorSettings read(Setting monitor, Clock clock, boolean auto, Input input) {
    monitor.allow(
        "level",
        "heartbeat",
        "max-ticks",
        "silence-ticks",
        "gaps",
        "horizon",
        "forecast-every",
        "sensitivity",
        "direction",
        "min-size",
        "rules",
        "adapt");
    MonitorSettings defaults = MonitorSettings.defaults(auto);
    double level = monitor.get("level").number(defaults.level());
    if (level <= 0 || level >= 1) {
      throw monitor.get("level").expected("a probability between 0 and 1, such as 0.95");
    }
    int usualTicks = monitor.get("gaps").is("zero") ? USUAL_ZEROS : defaults.maxTicks();
    int maxTicks = monitor.get("max-ticks").integer(1, MAX_TICKS, usualTicks);
    int horizon = monitor.get("horizon").integer(0, MAX_HORIZON, 0);
    MonitorSettings settings =
        new MonitorSettings(
            level,
            monitor.get("heartbeat").optionalSpan(),
            maxTicks,
            monitor
                .get("silence-ticks")
                .integer(1, maxTicks, Math.min(maxTicks, defaults.silenceTicks())),
            monitor.get("gaps").choice(defaults.gaps()),
            horizon,
            monitor.get("forecast-every").optionalSpan(),
            new AlertsReader(input.keyFields(), clock.zone()).read(monitor, defaults.alerts()));
    if (settings.gaps() == MonitorSettings.Gaps.ZERO
        && (clock.step() == null || clock.mode() != Clock.Mode.GRID)) {
      throw monitor
          .get("gaps")
          .error("zero needs a clock in grid mode, with a length of time as its step");
    }
    if (settings.forecastEvery() != null && settings.horizon() == 0) {
      throw monitor
          .get("forecast-every")
          .error("needs monitor.horizon, the number of steps to forecast");
    }
    boolean endless = input.kafka() != null && !input.kafka().bounded();
    return endless && horizon > 0
        ? withCadence(settings, monitor.get("forecast-every"), clock)
        : settings;
  }

  /** Without one, an input that never ends would never get its forecasts. */
  private static MonitorSettings withCadence(MonitorSettings settings, Setting every, Clock clock) {
    if (every.present()) {
      return settings;
    }
    Span step = clock.step();
    if (step == null) {
      throw every.expected("the time between forecasts, since this input never ends");
    }
    return every.build(() -> settings.forecastingEachHorizon(step));
  }
}
