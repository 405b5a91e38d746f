package io.driftline.flink.operator;

import io.driftline.config.Job;
import io.driftline.learner.Event;
import io.driftline.shape.StepPlan;
import org.apache.flink.streaming.api.watermark.Watermark;

/** Runs a {@link ShapeFunction}, and says with a last real watermark where the input ended. */
public final class ShapeOperator extends InterruptibleOperator<Event> {
  private static final long serialVersionUID = 1;

  private long watermark = Long.MIN_VALUE;

  public ShapeOperator(Job job, StepPlan plan) {
    super(new ShapeFunction(job, plan));
  }

  @Override
  public void processWatermark(Watermark next) throws Exception {
    ShapeFunction function = (ShapeFunction) userFunction;
    if (next.equals(Watermark.MAX_WATERMARK)) {
      // The model's keys tick up to there. Totals leave that to their members.
      Watermark end = new Watermark(function.shaper.endInput());
      if (end.getTimestamp() > watermark && !function.plan.isOfTotals()) {
        fireAll(end);
        super.processWatermark(end);
      }
    }
    watermark = next.getTimestamp();
    super.processWatermark(next);
  }
}
