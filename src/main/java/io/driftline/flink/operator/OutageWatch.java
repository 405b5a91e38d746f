package io.driftline.flink.operator;

import io.driftline.monitor.Alert;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * Raises one alert when the whole input falls silent. Event time stops then and no key ticks, so
 * this goes by the wall clock. It keeps no state: after a restart, the wait begins again.
 */
public final class OutageWatch extends AbstractStreamOperator<Alert>
    implements OneInputStreamOperator<Boolean, Alert> {
  /** The key of an alert about the whole input. */
  static final String EVERY_KEY = "*";

  private static final long serialVersionUID = 1;
  private static final long CHECK_MILLIS = 1000;

  private final long patience;
  private final long heartbeat;
  private transient long lastPulse;
  private transient boolean alerted;

  public OutageWatch(long patience, long heartbeat) {
    this.patience = patience;
    this.heartbeat = heartbeat;
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // The task cancels its timers when it ends.
  public void open() throws Exception {
    super.open();
    lastPulse = getProcessingTimeService().getCurrentProcessingTime();
    getProcessingTimeService().scheduleWithFixedDelay(this::check, CHECK_MILLIS, CHECK_MILLIS);
  }

  @Override
  public void processElement(StreamRecord<Boolean> pulse) {
    lastPulse = getProcessingTimeService().getCurrentProcessingTime();
    alerted = false;
  }

  private void check(long scheduled) {
    long now = getProcessingTimeService().getCurrentProcessingTime();
    if (!alerted && now - lastPulse >= patience) {
      alerted = true;
      double missed = Math.floor((double) (now - lastPulse) / heartbeat);
      output.collect(
          new StreamRecord<>(
              new Alert(
                  EVERY_KEY,
                  now,
                  Alert.Kind.SILENCE,
                  Alert.Direction.DOWN,
                  missed,
                  Double.NaN,
                  Double.NaN)));
    }
  }
}
