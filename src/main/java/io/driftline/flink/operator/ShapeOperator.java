package io.driftline.flink.operator;

import io.driftline.config.Job;
import io.driftline.learner.Event;
import io.driftline.shape.StepExtent;
import io.driftline.shape.StepPlan;
import org.apache.flink.streaming.api.operators.TwoInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * Runs a {@link ShapeFunction}. Its second input is a broadcast of when the events of each step
 * happened, so that every subtask agrees on where the input began and ended.
 */
public final class ShapeOperator extends InterruptibleOperator<Event>
    implements TwoInputStreamOperator<Event, StepExtent, Event> {
  private static final long serialVersionUID = 1;

  private long watermark = Long.MIN_VALUE;

  /** In {@code batch} mode, all extents come first, and timers fire after each key's last part. */
  public ShapeOperator(Job job, StepPlan plan, boolean batch) {
    super(batch ? new BatchShapeFunction(job, plan) : new ShapeFunction(job, plan));
  }

  @Override
  public void processElement1(StreamRecord<Event> part) throws Exception {

    processElement(part);
  }

  @Override
  public void processElement2(StreamRecord<StepExtent> extent) {
    function().edges.add(extent.getValue());
  }

  @Override
  public void processWatermark(Watermark next) throws Exception {
    if (next.equals(Watermark.MAX_WATERMARK)) {
      // The model's keys tick up to the last real watermark. Totals leave that to their members.
      Watermark end = new Watermark(function().shaper.endInput());
      if (end.getTimestamp() > watermark && !function().plan.isOfTotals()) {
        fireAll(end);
        super.processWatermark(end);
      }
    }
    watermark = next.getTimestamp();
    super.processWatermark(next);
  }

  private ShapeFunction function() {
    return (ShapeFunction) userFunction;
  }
}
