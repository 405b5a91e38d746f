package io.driftline.bandit;

import io.driftline.Internal;
import io.driftline.learner.Event;

/**
 * Where one key's queue stands. The places from {@link #oldest} up to {@link #waiting} are only
 * remembered; those from there up to {@link #next} are within their wait. Mutable.
 */
@Internal
public final class JoinCursor {
  public long oldest;
  public long waiting;
  public long next;

  /** When the wait began at {@link #oldest}, so that an event need not read the queue. */
  public long oldestSince;

  /** The same at {@link #waiting}. */
  public long waitingSince;

  /** The latest time among the key's events. Waits start from it, so they end in queue order. */
  public long clock = Event.NO_TIME;

  public boolean isEmpty() {
    return oldest == next;
  }
}
