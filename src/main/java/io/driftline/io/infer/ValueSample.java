package io.driftline.io.infer;

import io.driftline.learner.Clock;
import io.driftline.learner.Event;
import java.util.List;
import java.util.TreeMap;

/** The earliest responses of some keys. Which ones does not depend on the order of timed rows. */
final class ValueSample {
  /** Enough keys to tell a period that is common from one that is rare. */
  static final int KEYS = 16;

  private final TreeMap<String, EarliestValues> byKey = new TreeMap<>(TimeSample.KEY_ORDER);

  void add(Event event) {
    double response = event.values()[0];
    if (Double.isNaN(response)
        || (byKey.size() == KEYS
            && TimeSample.KEY_ORDER.compare(event.key(), byKey.lastKey()) > 0)) {
      return;
    }
    byKey.computeIfAbsent(event.key(), key -> new EarliestValues()).add(event.time(), response);
    if (byKey.size() > KEYS) {
      byKey.pollLastEntry();
    }
  }

  List<SteppedSeries> series(Clock clock) {
    return byKey.values().stream().map(values -> values.onSteps(clock)).toList();
  }
}
