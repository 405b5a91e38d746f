package io.driftline.monitor;

import io.driftline.Internal;
import io.driftline.family.Prediction;
import io.driftline.learner.Estimate;
import io.driftline.learner.Event;
import io.driftline.learner.Rejection;

/** Receives what a {@link Tracker} finds. */
@Internal
public interface Listener {
  default void estimate(Estimate estimate) {}

  default void interval(Interval interval) {}

  default void alert(Alert alert) {}

  default void incident(Incident incident) {}

  default void forecast(Forecast forecast) {}

  default void smoothed(Estimate estimate) {}

  default void reject(Event event, Rejection.Cause cause, String reason) {}

  /** A response met its prediction. Both are buffers, good only during the call. */
  default void scored(double[] y, Prediction prediction) {}

  /** A key was measured. {@code previous} is {@link Event#NO_TIME} for its first time. */
  default void heard(String key, long previous, long time) {}

  /** A key missed a heartbeat. */
  default void tick() {}

  /** An event was behind its key's clock. */
  default void late() {}

  /** An update fell back to a safer method. */
  default void fallback() {}
}
