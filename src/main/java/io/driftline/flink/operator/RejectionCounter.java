package io.driftline.flink.operator;

import io.driftline.learner.Rejection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.api.common.accumulators.ListAccumulator;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RichMapFunction;
import org.apache.flink.metrics.Counter;
import org.apache.flink.runtime.state.FunctionInitializationContext;
import org.apache.flink.runtime.state.FunctionSnapshotContext;
import org.apache.flink.streaming.api.checkpoint.CheckpointedFunction;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Counts rejections by cause, and keeps and logs the first few. */
public final class RejectionCounter extends RichMapFunction<Rejection, Rejection>
    implements CheckpointedFunction {
  private static final long serialVersionUID = 1;
  private static final Logger LOG = LoggerFactory.getLogger(RejectionCounter.class);
  private static final String FIRST = "driftline.first-rejections";
  private static final int SHOWN = 5;

  private transient CheckpointedTotals totals;
  private transient Map<Rejection.Cause, Counter> counters;
  private transient ListAccumulator<String> first;

  public RejectionCounter() {}

  /** The places and reasons of a finished job's first rejections. */
  public static List<String> firstIn(JobExecutionResult result) {
    return result.getAllAccumulatorResults().get(FIRST) instanceof List<?> all
        ? all.stream().limit(SHOWN).map(String::valueOf).toList()
        : List.of();
  }

  @Override
  public void initializeState(FunctionInitializationContext context) throws Exception {
    totals = new CheckpointedTotals(context.getOperatorStateStore());
  }

  @Override
  public void open(OpenContext context) {
    counters =
        ModelMetrics.counters(
            getRuntimeContext().getMetricGroup().addGroup(ModelMetrics.GROUP),
            "rejected",
            "cause",
            Rejection.Cause.class);
    first = new ListAccumulator<>();
    getRuntimeContext().addAccumulator(FIRST, first);
  }

  @Override
  public Rejection map(Rejection rejection) {
    Objects.requireNonNull(counters.get(rejection.cause())).inc();
    totals.add(Total.REJECTED, 1);
    if (first.getLocalValue().size() < SHOWN) {
      first.add(rejection.source() + ": " + rejection.reason());
      LOG.warn("Rejected {}: {}", rejection.source(), rejection.reason());
    }
    return rejection;
  }

  @Override
  public void snapshotState(FunctionSnapshotContext context) throws Exception {
    totals.snapshot();
  }

  @Override
  public void close() {
    if (totals != null) {
      totals.publish(getRuntimeContext());
    }
  }
}
