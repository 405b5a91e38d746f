package io.driftline.flink.state;

import io.driftline.learner.Event;
import java.util.Objects;
import org.apache.flink.api.common.state.BroadcastState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.OperatorStateStore;
import org.apache.flink.api.common.typeinfo.Types;

/**
 * How far event time is known to have come. The final watermark says only that the input has ended,
 * so this is the time up to which keys then tick.
 */
public final class InputEnd {
  private static final String ENTRY = "time";

  private final BroadcastState<String, Long> stored;
  private long time;

  /** As broadcast state, it reaches every subtask after a rescale. */
  public InputEnd(OperatorStateStore store) throws Exception {
    stored =
        store.getBroadcastState(new MapStateDescriptor<>("input-end", Types.STRING, Types.LONG));
    time = Objects.requireNonNullElse(stored.get(ENTRY), Long.MIN_VALUE);
  }

  /** An event that is no question shows that all before its time is over. */
  public void noteEvent(long eventTime) {
    if (eventTime != Event.NO_TIME) {
      noteWatermark(eventTime - 1);
    }
  }

  public void noteWatermark(long watermark) {
    time = Math.max(time, watermark);
  }

  public long time() {
    return time;
  }

  public void snapshot() throws Exception {
    stored.put(ENTRY, time);
  }
}
