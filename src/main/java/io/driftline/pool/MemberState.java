package io.driftline.pool;

import io.driftline.learner.KeyState;
import org.jspecify.annotations.Nullable;

/** What is kept of a key so that its values can be compared with those of other keys. */
public final class MemberState implements StoredNumbers.State {
  /** The name of its group, which follows from the key and so is not stored. */
  @Nullable String group;

  /** The start of the last step that it contributed to, and of the last in which it was heard. */
  long step = KeyState.NONE;

  long heard = KeyState.NONE;

  /** When its last event is due to go on to the model. */
  long due = KeyState.NONE;

  private long timer = KeyState.NONE;

  boolean paused;
  Smoothed values = new Smoothed();

  /** Each regressor's mean, and then each one's variance. */
  double[] regressors = {};

  /** Whether it has no timer by which it could expire. */
  public boolean needsTimer() {
    return timer == KeyState.NONE || timer == Long.MAX_VALUE;
  }

  public void setTimer(long time) {
    timer = time;
  }

  void forget() {
    step = KeyState.NONE;
    paused = false;
    values = new Smoothed();
    regressors = new double[0];
  }

  @Override
  public void exchange(StoredNumbers stored) {
    step = stored.time("step", step);
    heard = stored.time("heard", heard);
    due = stored.time("due", due);
    timer = stored.time("timer", timer);
    paused = stored.number("paused", paused ? 1 : 0) != 0;
    values.exchange(stored.part("values"));
    regressors = stored.numbers("regressors", regressors);
  }
}
