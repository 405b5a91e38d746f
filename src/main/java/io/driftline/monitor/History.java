package io.driftline.monitor;

import io.driftline.Internal;

/** The current key's filtered states, by number. They need not fit in memory. */
@Internal
public interface History {
  double[] get(long index);

  void put(long index, double[] entry);

  void clear();
}
