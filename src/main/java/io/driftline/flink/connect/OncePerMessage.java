package io.driftline.flink.connect;

import io.driftline.learner.Event;
import io.driftline.learner.Parsed;
import org.apache.flink.api.common.eventtime.WatermarkGenerator;
import org.apache.flink.api.common.eventtime.WatermarkOutput;

/**
 * Shows a partition's watermarks one of the events that a message has for the same time. Otherwise
 * the many series of one stray message would vouch for each other.
 */
final class OncePerMessage implements WatermarkGenerator<Parsed> {
  private final WatermarkGenerator<Parsed> generator;
  private long offset = -1;
  private long time;

  OncePerMessage(WatermarkGenerator<Parsed> generator) {
    this.generator = generator;
  }

  @Override
  public void onEvent(Parsed parsed, long recordTime, WatermarkOutput output) {
    if (parsed instanceof Event event && (event.position() != offset || event.time() != time)) {
      offset = event.position();
      time = event.time();
      generator.onEvent(event, recordTime, output);
    }
  }

  @Override
  public void onPeriodicEmit(WatermarkOutput output) {
    generator.onPeriodicEmit(output);
  }
}
