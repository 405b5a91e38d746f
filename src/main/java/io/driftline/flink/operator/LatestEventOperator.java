package io.driftline.flink.operator;

import io.driftline.learner.Event;
import io.driftline.learner.Model;
import io.driftline.learner.Responses;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * Emits the time of the latest event that is no question: before the input ends, and before each
 * checkpoint, so that it needs no state of its own.
 */
public final class LatestEventOperator extends AbstractStreamOperator<Long>
    implements OneInputStreamOperator<Event, Long> {
  private static final long serialVersionUID = 1;

  private final Model model;
  private transient Responses responses;
  private long latest = Event.NO_TIME;
  private long emitted = Event.NO_TIME;

  public LatestEventOperator(Model model) {
    this.model = model;
  }

  @Override
  public void open() throws Exception {
    super.open();
    responses = new Responses(model);
  }

  @Override
  public void processElement(StreamRecord<Event> record) {
    Event event = record.getValue();
    if (event.time() > latest && !responses.isQuestion(event)) {
      latest = event.time();
    }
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
    if (latest > emitted) {
      emitted = latest;
      output.collect(new StreamRecord<>(latest));
    }
  }
}
