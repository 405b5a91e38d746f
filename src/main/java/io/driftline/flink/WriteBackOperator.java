package io.driftline.flink;

import io.driftline.learner.Estimate;
import io.driftline.learner.Event;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.operators.KeyedProcessOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * Runs a keyed function whose state is cached, and writes the cache back before each snapshot. A
 * function cannot do that itself, since it cannot switch keys.
 */
final class WriteBackOperator extends KeyedProcessOperator<String, Event, Estimate> {
  private static final long serialVersionUID = 1;

  private final boolean cached;
  private transient boolean keysOnDemand;

  WriteBackOperator(ModelFunction function, boolean cached) {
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
      function()
          .keys
          .enableCache(
              this::setCurrentKey,
              slots,
              getRuntimeContext().getTaskInfo().getMaxNumberOfParallelSubtasks());
      keysOnDemand = function().selectsKeys();
    }
  }

  /**
   * Selecting a key makes RocksDB serialize it, which is waste for an event that the cache serves.
   */
  @Override
  @SuppressWarnings("rawtypes") // As Flink declares it.
  public void setKeyContextElement1(StreamRecord record) throws Exception {
    if (!keysOnDemand) {
      super.setKeyContextElement1(record);
    }
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    function().keys.writeBack();
    super.snapshotState(context);
  }

  /** Lets an unaligned checkpoint pass while many keys tick at once. */
  @Override
  public boolean useInterruptibleTimers() {
    return true;
  }

  private ModelFunction function() {
    return (ModelFunction) userFunction;
  }
}
