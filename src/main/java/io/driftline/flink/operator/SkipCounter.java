package io.driftline.flink.operator;

import io.driftline.config.Input;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.OperatorStateStore;
import org.apache.flink.metrics.Counter;
import org.jspecify.annotations.Nullable;

/** Counts the records that {@code input.where} leaves out. */
final class SkipCounter {
  private final RuntimeContext runtime;
  private final Counter metric;
  private final @Nullable CheckpointedTotals totals;

  SkipCounter(Input input, RuntimeContext runtime, OperatorStateStore store) throws Exception {
    this.runtime = runtime;
    metric = runtime.getMetricGroup().addGroup(ModelMetrics.GROUP).counter("skipped");
    // In a user's own job there is no summary, and the intake has no uid to keep state under.
    boolean summarised = input.file() != null || input.kafka() != null;
    totals = summarised && !input.where().isEmpty() ? new CheckpointedTotals(store) : null;
  }

  void add(long records) {
    metric.inc(records);
    if (totals != null) {
      totals.add(Total.SKIPPED, (double) records);
    }
  }

  void snapshot() throws Exception {
    if (totals != null) {
      totals.snapshot();
    }
  }

  void publish() {
    if (totals != null) {
      totals.publish(runtime);
    }
  }
}
