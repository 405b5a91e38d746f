package io.driftline.flink.connect;

import java.io.Serializable;

/**
 * The latest event that has been read, and what it says of the topic.
 *
 * @param time its own time
 * @param readAt when it was read, by the wall clock
 * @param delay how far event time runs behind the wall clock; {@link #REPLAY} for old data
 */
record NewestEvent(long time, long readAt, long delay) implements Serializable {
  static final long REPLAY = -1;
  static final NewestEvent NONE = new NewestEvent(BelievedTime.NONE, 0, REPLAY);

  boolean isLive() {
    return delay != REPLAY;
  }

  NewestEvent orLater(NewestEvent other) {
    return other.time > time ? other : this;
  }
}
