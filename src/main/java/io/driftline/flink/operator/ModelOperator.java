package io.driftline.flink.operator;

import io.driftline.flink.state.CurrentKey;
import io.driftline.learner.Estimate;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * Runs a {@link ModelFunction}, and does what a function cannot: it switches keys to write the
 * cache back before each snapshot, and sees the watermarks.
 */
public class ModelOperator extends InterruptibleOperator<Estimate> {
  private static final long serialVersionUID = 1;

  private final boolean cached;

  public ModelOperator(ModelFunction function, boolean cached) {
    super(function);
    this.cached = cached;
  }

  @Override
  public void open() throws Exception {
    super.open();
    if (cached) {
      int slots =
          getRuntimeContext()
              .getTaskManagerRuntimeInfo()
              .getConfiguration()
              .get(TaskManagerOptions.NUM_TASK_SLOTS);
      int keyGroups = getRuntimeContext().getTaskInfo().getMaxNumberOfParallelSubtasks();
      function().keys.enableCache(this, slots, keyGroups);
    }
  }

  /** Selecting a key makes RocksDB serialize it, so {@link CurrentKey} does that on demand. */
  @Override
  @SuppressWarnings("rawtypes") // As Flink declares it.
  public void setKeyContextElement1(StreamRecord record) throws Exception {
    if (!cached) {
      super.setKeyContextElement1(record);
    }
  }

  @Override
  public void processWatermark(Watermark watermark) throws Exception {
    if (!watermark.equals(Watermark.MAX_WATERMARK)) {
      function().inputEnd.noteWatermark(watermark.getTimestamp());
    }
    super.processWatermark(watermark);
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    function().keys.writeBack();
    super.snapshotState(context);
  }

  final ModelFunction function() {
    return (ModelFunction) userFunction;
  }
}
