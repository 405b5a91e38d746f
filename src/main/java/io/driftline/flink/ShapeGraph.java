package io.driftline.flink;

import io.driftline.config.Job;
import io.driftline.flink.operator.BatchShapeOperator;
import io.driftline.flink.operator.CombineOperator;
import io.driftline.flink.operator.ShapeOperator;
import io.driftline.flink.operator.SideOutputs;
import io.driftline.flink.operator.TotalsFunction;
import io.driftline.learner.Event;
import io.driftline.shape.StepPlan;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.KeyedStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;

/** The shaping stages: combine, shuffle by key, and close steps. Totals go the same way again. */
final class ShapeGraph {
  private final Job job;
  private final String suffix;
  private final boolean batch;

  ShapeGraph(Job job, String suffix, boolean batch) {
    this.job = job;
    this.suffix = suffix;
    this.batch = batch;
  }

  /** One event for each key and step. */
  EventStreams steps(EventStreams raw, StepPlan plan) {
    SingleOutputStreamOperator<Event> parts =
        combine(
            raw.events(),
            raw.events(),
            "combine",
            new CombineOperator(plan, job.input().file() != null, batch));
    return raw.then(parts).then(close(parts, "shape", plan).uid(Driftline.SHAPE_UID + suffix));
  }

  /** The same events, and one for each total and step. */
  EventStreams withTotals(EventStreams keys, StepPlan plan) {
    SingleOutputStreamOperator<Event> members =
        beside(keys.events(), keys.events().process(new TotalsFunction(job), ParsedType.EVENT))
            .name("members" + suffix)
            .uid("driftline-members" + suffix);
    SingleOutputStreamOperator<Event> parts =
        combine(
            members,
            members.getSideOutput(SideOutputs.SUMMANDS),
            "combine-totals",
            new CombineOperator(plan, false, batch));
    SingleOutputStreamOperator<Event> totals =
        close(parts, "totals", plan).uid(Driftline.TOTALS_UID + suffix);
    return new EventStreams(
        members.union(totals), keys.then(members).then(parts).then(totals).rejected());
  }

  private SingleOutputStreamOperator<Event> combine(
      DataStream<Event> before, DataStream<Event> events, String name, CombineOperator operator) {
    return beside(before, events.transform(name + suffix, ParsedType.EVENT, operator))
        .uid("driftline-" + name + suffix);
  }

  private SingleOutputStreamOperator<Event> close(
      SingleOutputStreamOperator<Event> parts, String name, StepPlan plan) {
    KeyedStream<Event, String> keyed = parts.keyBy(Event::key, Types.STRING);
    return batch
        ? keyed
            .connect(parts.getSideOutput(SideOutputs.EDGES).broadcast())
            .transform(name + suffix, ParsedType.EVENT, new BatchShapeOperator(job, plan))
        : keyed.transform(name + suffix, ParsedType.EVENT, new ShapeOperator(job, plan));
  }

  /** Any other parallelism than that of the operator before would shuffle its events. */
  private static SingleOutputStreamOperator<Event> beside(
      DataStream<Event> before, SingleOutputStreamOperator<Event> next) {
    if (before.getTransformation().getMaxParallelism() == 1) {
      next.forceNonParallel();
    } else if (before.getTransformation().isParallelismConfigured()) {
      next.setParallelism(before.getParallelism());
    }
    return next;
  }
}
