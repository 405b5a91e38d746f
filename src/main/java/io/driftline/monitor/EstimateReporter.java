package io.driftline.monitor;

import io.driftline.learner.Clock;
import io.driftline.learner.Estimate;
import io.driftline.learner.KeyState;
import io.driftline.learner.Learner;
import io.driftline.learner.Span;
import java.util.List;

/** Reports a key's coefficients, as often as the job wants them. */
final class EstimateReporter {
  private final Learner learner;
  private final List<String> names;
  private final Clock clock;
  private final TrackerOptions options;
  private final Listener listener;

  EstimateReporter(
      Learner learner, List<String> names, Clock clock, TrackerOptions options, Listener listener) {
    this.learner = learner;
    this.names = List.copyOf(names);
    this.clock = clock;
    this.options = options;
    this.listener = listener;
  }

  void afterUpdate(String name, KeyState key, long time) {
    Span every = options.estimateEvery();
    key.estimateOwed = options.estimates();
    if (every == null) {
      settle(name, key, time);
    } else if (Throttle.allows(every, key.lastEstimate, time, clock)) {
      key.lastEstimate = time;
      settle(name, key, time);
    }
  }

  /** Reports the estimate that is owed, if one is. */
  void settle(String name, KeyState key, long time) {
    if (key.estimateOwed) {
      key.estimateOwed = false;
      listener.estimate(read(name, time, key.posterior));
    }
  }

  Estimate read(String name, long time, double[] posterior) {
    double[] mean = new double[names.size()];
    double[] variance = new double[names.size()];
    learner.estimate(posterior, mean, variance);
    return new Estimate(name, time, names, mean, variance);
  }
}
