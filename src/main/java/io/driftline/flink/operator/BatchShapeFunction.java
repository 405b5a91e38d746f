package io.driftline.flink.operator;

import io.driftline.config.Job;
import io.driftline.learner.Event;
import io.driftline.shape.StepPlan;
import java.util.Objects;
import java.util.TreeSet;
import org.apache.flink.streaming.api.operators.TimestampedCollector;
import org.apache.flink.util.Collector;

/** Flink's batch mode drops a timer that another one sets, so this keeps a key's timers itself. */
final class BatchShapeFunction extends ShapeFunction {
  private static final long serialVersionUID = 1;

  private final TreeSet<Long> timers = new TreeSet<>();
  private boolean ended;

  BatchShapeFunction(Job job, StepPlan plan) {
    super(job, plan);
  }

  @Override
  public void processElement(Event part, Context context, Collector<Event> events)
      throws Exception {
    if (!ended) {
      ended = true;
      shaper.endInput();
    }
    super.processElement(part, context, events);
    context.timerService().registerEventTimeTimer(Long.MAX_VALUE);
  }

  @Override
  public void onTimer(long time, OnTimerContext context, Collector<Event> events) throws Exception {
    if (time < Long.MAX_VALUE) {
      timers.add(time);
    }
    while (!timers.isEmpty() && timers.first() <= time) {
      long due = Objects.requireNonNull(timers.pollFirst());
      // The model's input is sorted by these.
      ((TimestampedCollector<Event>) events).setAbsoluteTimestamp(due);
      super.onTimer(due, context, events);
    }
  }

  @Override
  void wakeAt(long time) {
    timers.add(time);
  }
}
