package io.driftline.flink.operator;

import io.driftline.config.Job;
import io.driftline.flink.state.StoredSteps;
import io.driftline.io.write.RecordEncoder;
import io.driftline.learner.Action;
import io.driftline.learner.Event;
import io.driftline.learner.Rejection;
import io.driftline.shape.InputEdges;
import io.driftline.shape.KeyShaper;
import io.driftline.shape.ShapeListener;
import io.driftline.shape.ShapeStore;
import io.driftline.shape.StepPlan;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.util.ListCollector;
import org.apache.flink.api.common.state.BroadcastState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.runtime.state.FunctionInitializationContext;
import org.apache.flink.runtime.state.FunctionSnapshotContext;
import org.apache.flink.streaming.api.checkpoint.CheckpointedFunction;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;

/** Holds each key's open steps, and emits one event for each when the watermark closes it. */
@SuppressWarnings("NullAway.Init") // Each call sets the context and the collector first.
class ShapeFunction extends KeyedProcessFunction<String, Event, Event>
    implements CheckpointedFunction {
  private static final long serialVersionUID = 1;
  private static final String ENTRY = "steps";

  final StepPlan plan;
  private final Job job;
  private final HoldFunction controls;
  transient InputEdges edges;
  transient KeyShaper shaper;
  private transient BroadcastState<String, double[]> storedEdges;
  private transient CheckpointedTotals totals;
  private transient Context context;
  private transient Collector<Event> out;

  ShapeFunction(Job job, StepPlan plan) {
    this.plan = plan;
    this.job = job;
    controls = new HoldFunction(job);
  }

  @Override
  public void initializeState(FunctionInitializationContext initial) throws Exception {
    totals = new CheckpointedTotals(initial.getOperatorStateStore());
    storedEdges =
        initial
            .getOperatorStateStore()
            .getBroadcastState(
                new MapStateDescriptor<>(
                    "edges",
                    Types.STRING,
                    PrimitiveArrayTypeInfo.DOUBLE_PRIMITIVE_ARRAY_TYPE_INFO));
    edges = new InputEdges(job.clock());
    if (storedEdges.contains(ENTRY)) {
      edges.merge(storedEdges.get(ENTRY));
    }
  }

  @Override
  public void open(OpenContext opening) {
    controls.setRuntimeContext(getRuntimeContext());
    controls.open(opening);
    ShapeStore store = new StoredSteps(getRuntimeContext());
    shaper = new KeyShaper(plan, edges, store, new Forwarder());
  }

  @Override
  public void processElement(Event part, Context current, Collector<Event> events)
      throws Exception {
    context = current;
    out = events;
    if (EdgeNews.is(part)) {
      if (EdgeNews.isFor(part, getRuntimeContext().getTaskInfo())) {
        edges.merge(part.values());
      }
    } else if (part.action() instanceof Action.Measure) {
      shaper.add(part, current.timerService().currentWatermark());
    } else {
      List<Event> late = new ArrayList<>();
      controls.processElement(plan.timed(part), current, new ListCollector<>(late));
      for (Event control : late) {
        shaper.pass(control);
      }
    }
  }

  @Override
  public void onTimer(long time, OnTimerContext current, Collector<Event> events) throws Exception {
    context = current;
    out = events;
    List<Event> due = new ArrayList<>();
    controls.onTimer(time, current, new ListCollector<>(due));
    shaper.onTime(current.getCurrentKey(), time, due);
  }

  void wakeAt(long time) {
    context.timerService().registerEventTimeTimer(time);
  }

  @Override
  public void snapshotState(FunctionSnapshotContext snapshot) throws Exception {
    totals.snapshot();
    storedEdges.put(ENTRY, edges.pack());
  }

  @Override
  public void close() {
    if (totals != null) {
      totals.publish(getRuntimeContext());
    }
  }

  private final class Forwarder implements ShapeListener {
    private final RecordEncoder encoder = new RecordEncoder(job);
    private final MetricGroup metrics =
        getRuntimeContext().getMetricGroup().addGroup(ModelMetrics.GROUP);
    private final Counter aggregated = metrics.counter("aggregated");
    private final Counter partial = metrics.counter("inPartialSteps");

    @Override
    public void event(Event event) {
      out.collect(event);
    }

    @Override
    public void reject(Event event, Rejection.Cause cause, String reason) {
      context.output(
          SideOutputs.REJECTED,
          new Rejection(cause, reason, event.origin(), encoder.describe(event)));
    }

    @Override
    public void wakeAt(long time) {
      ShapeFunction.this.wakeAt(time);
    }

    @Override
    public void aggregated(long events) {
      count(aggregated, Total.AGGREGATED, events);
    }

    @Override
    public void zero() {
      totals.add(Total.ZEROS, 1);
    }

    @Override
    public void leftOut(long events) {
      count(partial, Total.PARTIAL, events);
    }

    private void count(Counter counter, Total total, long events) {
      if (!plan.isOfTotals()) {
        counter.inc(events);
        totals.add(total, (double) events);
      }
    }
  }
}
