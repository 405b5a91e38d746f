package io.driftline.flink;

import io.driftline.config.Job;
import io.driftline.flink.operator.CombineOperator;
import io.driftline.flink.operator.ShapeOperator;
import io.driftline.flink.operator.SideOutputs;
import io.driftline.learner.Event;
import io.driftline.shape.StepPlan;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;

/** The shaping stage: combine, shuffle by key, and close steps. */
final class ShapeGraph {
  private ShapeGraph() {}

  /** Gathers raw events where they are read. */
  static SingleOutputStreamOperator<Event> combine(
      Job job, StepPlan plan, SingleOutputStreamOperator<Event> raw, String suffix) {
    boolean file = job.input().file() != null;
    SingleOutputStreamOperator<Event> parts =
        raw.transform("combine" + suffix, ParsedType.EVENT, new CombineOperator(plan, file))
            .uid("driftline-combine" + suffix);
    // Any other parallelism would shuffle the raw events.
    if (file) {
      parts.forceNonParallel();
    } else if (raw.getTransformation().isParallelismConfigured()) {
      parts.setParallelism(raw.getParallelism());
    }
    return parts;
  }

  /** One event for each key and step. */
  static SingleOutputStreamOperator<Event> close(
      Job job, SingleOutputStreamOperator<Event> parts, String suffix, boolean batch) {
    return parts
        .keyBy(Event::key, Types.STRING)
        .connect(parts.getSideOutput(SideOutputs.EXTENTS).broadcast())
        .transform("shape" + suffix, ParsedType.EVENT, new ShapeOperator(job, batch))
        .uid(Driftline.SHAPE_UID + suffix);
  }
}
