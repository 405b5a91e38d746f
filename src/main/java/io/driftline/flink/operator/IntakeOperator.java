package io.driftline.flink.operator;

import io.driftline.learner.Event;
import org.apache.flink.streaming.api.operators.ProcessOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * Runs an {@link Intake}, and side-outputs its latest time: before the input ends, and before each
 * checkpoint, so that it needs no state of its own.
 */
public final class IntakeOperator<T> extends ProcessOperator<T, Event> {
  private static final long serialVersionUID = 1;

  private long emitted = Event.NO_TIME;

  public IntakeOperator(Intake<T> intake) {
    super(intake);
  }

  @Override
  public void prepareSnapshotPreBarrier(long checkpoint) {
    emitLatest();
  }

  @Override
  public void processWatermark(Watermark watermark) throws Exception {
    if (watermark.equals(Watermark.MAX_WATERMARK)) {
      emitLatest();
    }
    super.processWatermark(watermark);
  }

  private void emitLatest() {
    long latest = ((Intake<?>) userFunction).latest();
    if (latest > emitted) {
      emitted = latest;
      output.collect(SideOutputs.LATEST_TIMES, new StreamRecord<>(latest));
    }
  }
}
