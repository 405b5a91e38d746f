package io.driftline.learner;

import io.driftline.Internal;

/**
 * Values that follow from the time alone, such as holidays, and so are known for ticks and
 * forecasts too. A workspace for one thread, which in the usual case allocates nothing.
 */
@Internal
public interface TimeFields {
  int size();

  /**
   * Writes {@link #size} values from index {@code at} on.
   *
   * @param time epoch milliseconds, or {@link Event#NO_TIME}
   */
  void fill(long time, double[] values, int at);
}
