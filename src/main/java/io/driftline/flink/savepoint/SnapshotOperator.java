package io.driftline.flink.savepoint;

import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.execution.CheckpointingMode;
import org.apache.flink.core.fs.Path;
import org.apache.flink.state.api.output.SnapshotUtils;
import org.apache.flink.state.api.output.TaggedOperatorSubtaskState;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.BoundedOneInput;
import org.apache.flink.streaming.api.operators.KeyedProcessOperator;
import org.apache.flink.streaming.api.operators.Output;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;

/**
 * Runs a keyed function, and snapshots its state when the input ends.
 *
 * <p>The State Processor API's own bootstrap operator fires no timers, and runs on a thread whose
 * failure does not fail the job, which could leave a savepoint silently short of keys.
 */
final class SnapshotOperator<I, O> extends KeyedProcessOperator<String, I, O>
    implements BoundedOneInput {
  static final OutputTag<TaggedOperatorSubtaskState> SNAPSHOTS =
      new OutputTag<>("snapshots", TypeInformation.of(TaggedOperatorSubtaskState.class));

  private static final long serialVersionUID = 1;

  private final Path savepoint;

  SnapshotOperator(KeyedProcessFunction<String, I, O> function, Path savepoint) {
    super(function);
    this.savepoint = savepoint;
  }

  /** The last watermark would fire every timer, and the job that restores them needs them. */
  @Override
  public void processWatermark(Watermark watermark) throws Exception {
    if (!watermark.equals(Watermark.MAX_WATERMARK)) {
      super.processWatermark(watermark);
    }
  }

  @Override
  public void endInput() throws Exception {
    snapshot(this, output, savepoint);
  }

  /** Writes an operator's state into a savepoint's folder, and emits what describes it. */
  static <T> void snapshot(
      AbstractStreamOperator<T> operator, Output<StreamRecord<T>> output, Path savepoint)
      throws Exception {
    TaggedOperatorSubtaskState snapshot =
        SnapshotUtils.snapshot(
            0,
            operator,
            operator.getRuntimeContext().getTaskInfo().getIndexOfThisSubtask(),
            System.currentTimeMillis(),
            CheckpointingMode.EXACTLY_ONCE,
            false,
            new Configuration(),
            savepoint);
    output.collect(SNAPSHOTS, new StreamRecord<>(snapshot));
  }
}
