package io.driftline.io.infer;

import io.driftline.learner.Action;
import io.driftline.learner.Clock;
import io.driftline.learner.Event;
import io.driftline.shape.MemoryShaper;
import io.driftline.shape.StepPlan;
import java.util.TreeMap;

/** The series that a job will make of some keys' raw events. */
final class ShapedSample {
  private final StepPlan plan;
  private final TreeMap<String, MemoryShaper> byKey = new TreeMap<>(TimeSample.KEY_ORDER);

  ShapedSample(StepPlan plan) {
    this.plan = plan;
  }

  void add(Event raw) {
    if (byKey.size() == ValueSample.KEYS
        && TimeSample.KEY_ORDER.compare(raw.key(), byKey.lastKey()) > 0) {
      return;
    }
    byKey.computeIfAbsent(raw.key(), key -> new MemoryShaper(plan, EarliestValues.LIMIT)).add(raw);
    if (byKey.size() > ValueSample.KEYS) {
      byKey.pollLastEntry();
    }
  }

  boolean follows(Clock clock) {
    return plan.clock().equals(clock);
  }

  ValueSample values() {
    ValueSample values = new ValueSample();
    byKey.forEach(
        (key, shaper) ->
            shaper.finish(
                key,
                step -> {
                  if (step.action() instanceof Action.Measure) {
                    values.add(step);
                  }
                }));
    return values;
  }
}
