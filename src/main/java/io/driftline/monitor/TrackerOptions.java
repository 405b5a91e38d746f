package io.driftline.monitor;

import io.driftline.Internal;
import io.driftline.learner.Span;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Tracker} needs to know of the job around it. Records that are not wanted are not
 * computed.
 *
 * @param history where filtered states wait for smoothing; null for no smoothing
 */
@Internal
public record TrackerOptions(
    boolean estimates,
    boolean intervals,
    boolean alerts,
    @Nullable Span estimateEvery,
    boolean rejectLate,
    @Nullable Span expireAfter,
    @Nullable History history) {
  public static final TrackerOptions DEFAULTS =
      new TrackerOptions(true, true, true, null, false, null, null);
}
