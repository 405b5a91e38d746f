package io.driftline.flink;

import io.driftline.learner.Event;
import io.driftline.learner.Parsed;
import io.driftline.learner.Rejection;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;

/** Parts events from rejections before the shuffle, and signals that events are coming. */
final class Intake extends ProcessFunction<Parsed, Event> {
  private static final long serialVersionUID = 1;
  private static final long PULSE_MILLIS = 1000;

  private final boolean pulses;
  private transient long nextPulse;

  Intake(boolean pulses) {
    this.pulses = pulses;
  }

  @Override
  public void processElement(Parsed parsed, Context context, Collector<Event> events) {
    if (!(parsed instanceof Event event)) {
      context.output(Tags.REJECTED, (Rejection) parsed);
      return;
    }
    events.collect(event);
    if (pulses && System.currentTimeMillis() >= nextPulse) {
      nextPulse = System.currentTimeMillis() + PULSE_MILLIS;
      context.output(Tags.PULSES, true);
    }
  }
}
