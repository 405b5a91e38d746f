package io.driftline.monitor;

import io.driftline.learner.Clock;
import io.driftline.learner.KeyState;
import io.driftline.learner.Span;
import org.jspecify.annotations.Nullable;

/** When a silent key ticks. */
final class Heartbeat {
  private final Clock clock;
  private final @Nullable Span period;
  private final boolean onGrid;
  private final int maxTicks;
  private final long silenceTicks;

  Heartbeat(Clock clock, MonitorSettings settings) {
    this.clock = clock;
    Span step = clock.step();
    Span heartbeat = settings.heartbeat();
    period = settings.gaps() == MonitorSettings.Gaps.ZERO ? step : heartbeat;
    onGrid =
        period != null
            && step != null
            && clock.mode() == Clock.Mode.GRID
            && period.millis() >= step.millis();
    maxTicks = period == null ? 0 : settings.maxTicks();
    silenceTicks =
        heartbeat == null || period == null
            ? -1
            : Math.max(
                1,
                Math.round(
                    (double) settings.silenceTicks() * heartbeat.millis() / period.millis()));
  }

  boolean enabled() {
    return period != null;
  }

  /** The time that the key's next tick speaks of. */
  long next(KeyState key) {
    if (period == null) {
      return Tracker.NEVER;
    }
    if (period.equals(clock.step()) && onGrid) {
      return clock.stepsAfter(key.lastSeen, key.ticks + 1L);
    }
    return period.addTo(
        onGrid ? clock.floor(key.lastSeen) : key.lastSeen, key.ticks + 1L, clock.zone());
  }

  /**
   * When that tick is due: on a grid, once its step is over, since an event may come until then.
   */
  long due(KeyState key) {
    if (!key.started || key.ticks >= maxTicks) {
      return Tracker.NEVER;
    }
    return onGrid ? clock.stepsAfter(next(key), 1) - 1 : next(key);
  }

  /** Whether the tick just made is the one that turns silence into an alert. */
  boolean alerts(KeyState key) {
    return key.ticks == silenceTicks;
  }
}
