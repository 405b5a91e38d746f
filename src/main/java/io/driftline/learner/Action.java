package io.driftline.learner;

import java.util.List;

/** What an event asks for. Arms are named, so that stored events outlive a change of arms. */
public sealed interface Action {
  Action MEASURE = new Measure();

  /** Predict the response, then learn from it if it is there. */
  record Measure() implements Action {}

  /** Move the expected signal by {@code shift} and multiply the covariance by {@code widen}. */
  record Intervene(double shift, double widen) implements Action {}

  /** Forget the key, so that its next event meets the prior. */
  record Reset() implements Action {}

  /** Stop or restart the key's alerts. */
  record Mute(boolean muted) implements Action {}

  /** Stop or restart the key's learning. */
  record Pause(boolean paused) implements Action {}

  /**
   * Choose an arm.
   *
   * @param offers the arms to choose from; empty offers all, with the event's values
   */
  record Decide(String id, List<Offer> offers) implements Action {}

  /** An arm and the values of the fields as they are for that arm. */
  record Offer(String arm, double[] values) {}

  /** The response to an earlier decision; only the responses among the values are read. */
  record Reward(String id) implements Action {}

  /** The context and response of an arm that was chosen elsewhere. */
  record Observe(String arm) implements Action {}
}
