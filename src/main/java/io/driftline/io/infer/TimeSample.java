package io.driftline.io.infer;

import io.driftline.learner.Event;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;

/** The earliest times of some keys. Which ones does not depend on the order of the rows. */
final class TimeSample {
  private static final int KEYS = 200;
  private static final int TIMES = 2000;

  /** The first keys in this order are sampled. Scrambling keeps it from following their names. */
  static final Comparator<String> KEY_ORDER =
      Comparator.comparingInt((String key) -> key.hashCode() * 0x9E3779B9)
          .thenComparing(Comparator.naturalOrder());

  private final TreeMap<String, NavigableSet<Long>> byKey = new TreeMap<>(KEY_ORDER);
  private final NavigableSet<Long> overall = new TreeSet<>();
  private long latest = Long.MIN_VALUE;

  void add(Event event) {
    keep(event.time(), overall);
    latest = Math.max(latest, event.time());
    if (byKey.size() == KEYS && KEY_ORDER.compare(event.key(), byKey.lastKey()) > 0) {
      return;
    }
    keep(event.time(), byKey.computeIfAbsent(event.key(), key -> new TreeSet<>()));
    if (byKey.size() > KEYS) {
      byKey.pollLastEntry();
    }
  }

  private static void keep(long time, NavigableSet<Long> times) {
    if ((times.size() < TIMES || time < times.last()) && times.add(time) && times.size() > TIMES) {
      times.pollLast();
    }
  }

  /** Each key's times in order; those of all keys together if no key has two. */
  Collection<NavigableSet<Long>> series() {
    return byKey.values().stream().anyMatch(times -> times.size() > 1)
        ? byKey.values()
        : List.of(overall);
  }

  /** From the earliest time of all keys to the latest, in milliseconds. */
  long length() {
    return overall.isEmpty() ? 0 : latest - overall.first();
  }

  /** Whether the times are a count such as 1, 2, 3, which has no calendar. */
  boolean isIndex() {
    return !overall.isEmpty()
        && overall.first() >= 0
        && overall.first() < 86_400_000
        && overall.last() - overall.first() == 1000L * (overall.size() - 1);
  }
}
