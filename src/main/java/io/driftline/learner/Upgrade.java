package io.driftline.learner;

import io.driftline.Internal;

/** Turns the states of an earlier version of a model into its own. Serves one thread. */
@Internal
public interface Upgrade {
  /** The new state, for one that was stored as of this time. */
  double[] apply(double[] earlier, long time);
}
