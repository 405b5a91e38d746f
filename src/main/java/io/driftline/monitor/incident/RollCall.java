package io.driftline.monitor.incident;

import io.driftline.learner.Clock;
import io.driftline.learner.Event;

/**
 * Chooses the events at which the model reports a key to the {@link Census}: its first of each
 * period. A repeat within a period changes nothing there, so every key also reports just after a
 * start, in case the stage has no state.
 */
public final class RollCall {
  private static final int STEPS_AFTER_START = 2;

  private final GroupingClock clock;
  private long everyKeyUntil = Event.NO_TIME;

  public RollCall(Clock clock, GroupingSettings settings) {
    this.clock = new GroupingClock(clock, settings);
  }

  /** {@code previous} is the time of the key's event before, if it had one. */
  public boolean isDue(long previous, long time) {
    if (time <= previous) {
      return false;
    }
    if (everyKeyUntil == Event.NO_TIME) {
      everyKeyUntil = time + STEPS_AFTER_START * clock.stepMillis;
    }
    return time < everyKeyUntil || clock.censusPeriod(time) != clock.censusPeriod(previous);
  }
}
