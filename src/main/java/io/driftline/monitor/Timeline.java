package io.driftline.monitor;

import io.driftline.learner.Clock;
import io.driftline.learner.KeyState;
import io.driftline.learner.KeyTimes;
import io.driftline.learner.OpenTime;
import io.driftline.learner.Span;
import org.jspecify.annotations.Nullable;

/** Says what each kind of event does to a key's times, and what falls due when. */
final class Timeline {
  private final Clock clock;
  private final @Nullable Span period;
  private final @Nullable Span expireAfter;
  private final boolean onGrid;
  private final long stepsInPeriod;
  private final int maxTicks;
  private final long ticksToAlert;
  private final int heartbeatsToAlert;

  Timeline(Clock clock, MonitorSettings settings, @Nullable Span expireAfter) {
    this.clock = clock;
    this.expireAfter = expireAfter;
    Span step = clock.step();
    Span heartbeat = settings.heartbeat();
    period = settings.gaps() == MonitorSettings.Gaps.ZERO ? step : heartbeat;
    onGrid =
        period != null
            && step != null
            && clock.mode() == Clock.Mode.GRID
            && period.millis() >= step.millis();
    stepsInPeriod = onGrid && period != null && step != null ? stepsIn(period, step) : 0;
    maxTicks = period == null ? 0 : settings.maxTicks();
    heartbeatsToAlert = settings.silenceTicks();
    ticksToAlert =
        heartbeat == null || period == null
            ? -1
            : Math.max(
                1,
                Math.round(
                    (double) settings.silenceTicks() * heartbeat.millis() / period.millis()));
  }

  /** Zero unless ticks must be counted in steps. Added to a date, months would miss month ends. */
  private static long stepsIn(Span period, Span step) {
    if (step.months() > 0 && period.months() % step.months() == 0) {
      return period.months() / step.months();
    }
    return period.equals(step) ? 1 : 0;
  }

  /** The posterior was stored as of this time. */
  void stored(KeyTimes key, long time) {
    if (!key.started()) {
      // Control events may have come first, with any time.
      key.moveLastEvent(time);
      key.restartSilence(time);
    }
    key.moveClock(time);
  }

  /** An event left the posterior where it was. */
  void passedOver(KeyTimes key) {
    if (clock.step() == null) {
      key.addIdleStep();
    }
  }

  /** A measurement came that is not late, or an empty response that counts as an event. */
  void heard(KeyTimes key, long time) {
    key.moveLastEvent(Math.max(time, key.lastEvent()));
    excuse(key, time);
  }

  /** The key owes no tick up to this time. */
  void excuse(KeyTimes key, long time) {
    if (time >= key.silentSince()) {
      key.restartSilence(time);
    }
  }

  /** A control event is no sign of life, but a key that has had nothing else must expire too. */
  void controlled(KeyTimes key, long time, long watermark) {
    if (!key.started()) {
      excuse(key, time);
      allowForLag(key, time, watermark);
    }
  }

  /**
   * Counts a key's silence from the watermark if its events run so far behind that it would
   * otherwise tick, or expire, after each of them.
   */
  void allowForLag(KeyTimes key, long time, long watermark) {
    if (time > watermark || watermark == Long.MIN_VALUE) {
      return;
    }
    long due = Math.min(tickDue(key), expiry(key));
    boolean alreadyBehind = key.silentSince() > key.lastEvent() && key.silentSince() < watermark;
    if (due <= watermark || (alreadyBehind && due != Tracker.NEVER)) {
      key.restartSilence(watermark);
    }
  }

  /** Counts the next tick, and returns the time that it speaks of. */
  long tick(KeyTimes key) {
    key.addTick();
    return timeOfTick(key, key.ticks());
  }

  /** Whether the tick just made is the one that turns silence into an alert. */
  boolean isMissed(KeyTimes key) {
    return key.ticks() == ticksToAlert;
  }

  /** Whether an earlier tick did. */
  boolean wasMissed(KeyTimes key) {
    return ticksToAlert > 0 && key.ticks() > ticksToAlert;
  }

  /** The heartbeats that the ticks so far amount to. */
  long heartbeats(KeyTimes key) {
    return key.ticks() * (long) heartbeatsToAlert / ticksToAlert;
  }

  /** The time of the tick before the one just made. */
  long previousTick(KeyTimes key) {
    return timeOfTick(key, key.ticks() - 1L);
  }

  /** When the next tick is due: on a grid, once its step is over, as an event may still come. */
  long tickDue(KeyTimes key) {
    return !key.started() || key.ticks() >= maxTicks
        ? Tracker.NEVER
        : dueOfTick(key, key.ticks() + 1L);
  }

  long expiry(KeyTimes key) {
    return expireAfter == null || key.silentSince() == KeyState.NONE
        ? Tracker.NEVER
        : expireAfter.addTo(key.silentSince(), 1, clock.zone());
  }

  /** Whether a time lies in a step before the posterior's. */
  boolean isLate(KeyTimes key, long time) {
    return time < key.clock() && (clock.step() == null || clock.steps(key.clock(), time) < 0);
  }

  /**
   * Whether a time is that of the key's next event, and no time further on. Where each event is a
   * step, only a heartbeat or an expiry says how far that is.
   */
  boolean followsLastEvent(KeyTimes key, long time) {
    if (clock.step() == null) {
      return key.ticks() == 0 && time <= Math.min(tickDue(key), expiry(key));
    }
    return clock.steps(key.lastEvent(), time) <= 1 && !hasTickedPast(key, time);
  }

  /** Whether a time lies in the first step of the key's silence, which is not yet over. */
  boolean beginsSilence(KeyTimes key, long time) {
    return clock.steps(key.silentSince(), time) <= 1 && !hasTickedPast(key, time);
  }

  /** The time that forecasts count their steps from. Zeros for gaps move the clock alone. */
  long forecastOrigin(KeyTimes key) {
    return Math.max(key.lastEvent(), key.clock());
  }

  private boolean hasTickedPast(KeyTimes key, long time) {
    return key.ticks() > 0 && time <= dueOfTick(key, key.ticks());
  }

  private long dueOfTick(KeyTimes key, long count) {
    long time = timeOfTick(key, count);
    return onGrid ? clock.end(time) - 1 : time;
  }

  private long timeOfTick(KeyTimes key, long count) {
    if (period == null) {
      return Tracker.NEVER;
    }
    if (stepsInPeriod > 0) {
      return clock.stepsAfter(key.silentSince(), count * stepsInPeriod);
    }
    return OpenTime.after(
        clock, onGrid ? clock.floor(key.silentSince()) : key.silentSince(), period, count);
  }
}
