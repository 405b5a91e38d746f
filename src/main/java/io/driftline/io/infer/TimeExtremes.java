package io.driftline.io.infer;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.LongStream;

/**
 * The first and the last time of each stretch, such as each hour, of a whole input. They show every
 * day that has a row, in whichever zone is chosen later.
 */
final class TimeExtremes {
  /** 57 years of hours, in about 45 MB. */
  private static final int MOST_STRETCHES = 500_000;

  private final long length;
  private final Map<Long, long[]> byStretch = new HashMap<>();
  private boolean complete = true;

  TimeExtremes(long length) {
    this.length = length;
  }

  void add(long time) {
    if (!complete) {
      return;
    }
    long[] ends = byStretch.get(Math.floorDiv(time, length));
    if (ends != null) {
      ends[0] = Math.min(ends[0], time);
      ends[1] = Math.max(ends[1], time);
    } else if (byStretch.size() < MOST_STRETCHES) {
      byStretch.put(Math.floorDiv(time, length), new long[] {time, time});
    } else {
      complete = false;
      byStretch.clear();
    }
  }

  /** In order. None if there were too many, as a part would depend on the order of the rows. */
  long[] times() {
    return byStretch.values().stream()
        .flatMapToLong(ends -> ends[0] == ends[1] ? LongStream.of(ends[0]) : LongStream.of(ends))
        .sorted()
        .toArray();
  }
}
