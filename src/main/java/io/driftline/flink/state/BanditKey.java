package io.driftline.flink.state;

import io.driftline.bandit.JoinCursor;
import io.driftline.learner.KeyState;

/** What a bandit keeps for a key beside its posterior, which a decision need not rewrite. */
public final class BanditKey {
  public final JoinCursor cursor = new JoinCursor();

  /** The time of the key's one event-time timer. */
  public long timer = KeyState.NONE;

  /** The event time at which the posterior was last published. */
  public long published = KeyState.NONE;

  /** Whether the posterior has changed since. */
  public boolean unpublished;

  /** Whether a wall-clock timer is set to publish it. */
  public boolean reminded;
}
