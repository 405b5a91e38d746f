package io.driftline.learner;

import io.driftline.Internal;

/** Where one key stands in time. The monitor's {@code Timeline} is all that changes it. */
@Internal
public final class KeyTimes {
  private boolean started;
  private long clock;
  private long idleSteps;
  private long lastEvent;
  private long silentSince;
  private int ticks;

  /** The times of a key that has had no event. */
  public KeyTimes() {
    this(false, KeyState.NONE, 0, KeyState.NONE, KeyState.NONE, 0);
  }

  /** Times as they were stored. */
  public KeyTimes(
      boolean started, long clock, long idleSteps, long lastEvent, long silentSince, int ticks) {
    this.started = started;
    this.clock = clock;
    this.idleSteps = idleSteps;
    this.lastEvent = lastEvent;
    this.silentSince = silentSince;
    this.ticks = ticks;
  }

  /** The last event's time where a stored state does not give it, as none of 0.1.0 does. */
  public static long impliedLastEvent(long clock, long silentSince, boolean paused) {
    return paused ? silentSince : clock;
  }

  /** Whether the key has had its first measurement. */
  public boolean started() {
    return started;
  }

  /** The time of the posterior. */
  public long clock() {
    return clock;
  }

  /** With a step for each event, the events since {@link #clock} that taught nothing. */
  public long idleSteps() {
    return idleSteps;
  }

  /** The time of the latest measurement, learnt or not. Forecasts follow it. */
  public long lastEvent() {
    return lastEvent;
  }

  /** The time from which ticks and expiry are counted. */
  public long silentSince() {
    return silentSince;
  }

  /** The ticks since {@link #silentSince}. */
  public int ticks() {
    return ticks;
  }

  public void moveClock(long time) {
    started = true;
    clock = Math.max(clock, time);
    idleSteps = 0;
  }

  public void addIdleStep() {
    idleSteps++;
  }

  public void moveLastEvent(long time) {
    lastEvent = time;
  }

  public void restartSilence(long time) {
    silentSince = time;
    ticks = 0;
  }

  public void addTick() {
    ticks++;
  }

  KeyTimes copy() {
    return new KeyTimes(started, clock, idleSteps, lastEvent, silentSince, ticks);
  }
}
