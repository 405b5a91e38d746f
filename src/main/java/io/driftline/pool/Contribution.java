package io.driftline.pool;

import io.driftline.learner.KeyState;

/** Some members' part in a step, and the lanes in which their events wait to be briefed. */
public final class Contribution implements StoredNumbers.State {
  /** The start of the step. */
  long step = KeyState.NONE;

  /** When the events are due, which is within their step unless they are late. */
  long due = KeyState.NONE;

  /** One bit for each lane. */
  long lanes;

  final StepSums sums = new StepSums();

  public long step() {
    return step;
  }

  public long due() {
    return due;
  }

  public boolean hasLane(int lane) {
    return (lanes >>> lane & 1) != 0;
  }

  void add(Contribution other) {
    lanes |= other.lanes;
    sums.add(other.sums);
  }

  @Override
  public void exchange(StoredNumbers stored) {
    step = stored.time("step", step);
    due = stored.time("due", due);
    lanes = (long) stored.number("lanes", (double) lanes);
    sums.exchange(stored);
  }
}
