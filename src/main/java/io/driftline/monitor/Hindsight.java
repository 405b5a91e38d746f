package io.driftline.monitor;

import io.driftline.learner.Clock;
import io.driftline.learner.KeyState;
import io.driftline.learner.Smoother;
import java.util.Arrays;

/** Fixed-interval smoothing: keeps a key's filtered states, then passes back over them. */
final class Hindsight {
  private final History history;
  private final Smoother smoother;
  private final Clock clock;
  private final Estimator estimator;
  private final Listener listener;

  Hindsight(
      History history, Smoother smoother, Clock clock, Estimator estimator, Listener listener) {
    this.history = history;
    this.smoother = smoother;
    this.clock = clock;
    this.estimator = estimator;
    this.listener = listener;
  }

  /** An entry is the posterior, the event's values, and last the time. */
  void record(KeyState key, long time, double[] posterior, double[] values) {
    // A question may have run ahead of the measurements; the chain must go forward in time.
    while (key.history > 0 && time(history.get(key.history - 1)) > time) {
      key.history--;
    }
    double[] entry = Arrays.copyOf(posterior, posterior.length + values.length + 1);
    System.arraycopy(values, 0, entry, posterior.length, values.length);
    entry[entry.length - 1] = (double) time;
    history.put(key.history++, entry);
  }

  /** Smooths and reports what is kept, and starts anew. */
  void settle(String name, KeyState key) {
    int size = key.posterior.length;
    for (long index = key.history - 2; index >= 0; index--) {
      double[] entry = history.get(index);
      double[] next = history.get(index + 1);
      double[] posterior = Arrays.copyOf(entry, size);
      smoother.smooth(
          posterior,
          clock.steps(time(entry), time(next)),
          clock.localSteps(time(entry), time(next)),
          Arrays.copyOfRange(next, size, next.length - 1),
          Arrays.copyOf(next, size));
      System.arraycopy(posterior, 0, entry, 0, size);
      history.put(index, entry);
    }
    for (long index = 0; index < key.history; index++) {
      double[] entry = history.get(index);
      listener.smoothed(estimator.read(name, time(entry), Arrays.copyOf(entry, size)));
    }
    history.clear();
    key.history = 0;
  }

  private static long time(double[] entry) {
    return (long) entry[entry.length - 1];
  }
}
