package io.driftline.flink.operator;

import java.util.List;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.OperatorStateStore;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;

/**
 * One subtask's share of each {@link Total}. Checkpointed, so a resumed run counts each event once.
 */
final class CheckpointedTotals {
  private final double[] sums = new double[Total.values().length];
  private final ListState<double[]> stored;

  CheckpointedTotals(OperatorStateStore store) throws Exception {
    stored =
        store.getListState(
            new ListStateDescriptor<>(
                "totals", PrimitiveArrayTypeInfo.DOUBLE_PRIMITIVE_ARRAY_TYPE_INFO));
    for (double[] share : stored.get()) {
      for (int i = 0; i < share.length; i++) {
        sums[i] += share[i];
      }
    }
  }

  void add(Total total, double amount) {
    sums[total.ordinal()] += amount;
  }

  void snapshot() throws Exception {
    stored.update(List.of(sums.clone()));
  }

  void publish(RuntimeContext runtime) {
    for (Total total : Total.values()) {
      runtime.getDoubleCounter(total.accumulator()).add(sums[total.ordinal()]);
    }
  }
}
