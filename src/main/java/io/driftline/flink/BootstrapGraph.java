package io.driftline.flink;

import io.driftline.Internal;
import io.driftline.config.Job;
import io.driftline.config.Stream;
import io.driftline.flink.connect.SortedFileSource;
import io.driftline.flink.operator.Intake;
import io.driftline.flink.operator.ModelFunction;
import io.driftline.flink.operator.RejectionCounter;
import io.driftline.flink.operator.SideOutputs;
import io.driftline.learner.Estimate;
import io.driftline.learner.Event;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.Function;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;

/** A job's files through its keyed function, for the state alone: no stream is written. */
@Internal
public final class BootstrapGraph {
  private BootstrapGraph() {}

  /** Adds the job to an environment, and returns the operator that was made for its function. */
  public static SingleOutputStreamOperator<Estimate> build(
      StreamExecutionEnvironment environment,
      Job job,
      Function<
              KeyedProcessFunction<String, Event, Estimate>,
              OneInputStreamOperator<Event, Estimate>>
          operator,
      PoolGraph.Keeping pool) {
    SingleOutputStreamOperator<Event> events =
        environment
            .fromSource(
                new SortedFileSource(job),
                WatermarkStrategy.noWatermarks(),
                "files",
                ParsedType.ANY)
            .forceNonParallel()
            .process(new Intake<>(job, parsed -> parsed, false), ParsedType.EVENT)
            .forceNonParallel();
    EventStreams ordered = Driftline.inOrder(job, events, "");
    Set<Stream> streams = EnumSet.copyOf(job.output().streams());
    streams.remove(Stream.SMOOTHED);
    ModelFunction function = ModelFunction.of(job, streams);
    SingleOutputStreamOperator<Estimate> model =
        PoolGraph.brief(job, ordered.events(), "", pool)
            .keyBy(Event::key, Types.STRING)
            .transform("model", SideOutputs.ESTIMATE_TYPE, operator.apply(function));
    model
        .getSideOutput(SideOutputs.REJECTED)
        .union(ordered.rejected())
        .map(new RejectionCounter(), SideOutputs.REJECTED.getTypeInfo())
        .sinkTo(new DiscardingSink<>());
    return model;
  }
}
