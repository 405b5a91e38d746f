package io.driftline.flink.connect;

import io.driftline.config.Input;
import io.driftline.config.Job;
import io.driftline.learner.Event;
import io.driftline.learner.Parsed;
import io.driftline.learner.Responses;
import io.driftline.learner.Span;
import java.time.Duration;
import java.util.function.LongSupplier;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.common.eventtime.WatermarkGenerator;
import org.apache.flink.api.common.eventtime.WatermarkOutput;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.eventtime.WatermarksWithIdleness;

/**
 * The watermarks of one Kafka partition. A watermark never goes back, so one stray time must not
 * move it: it stays behind the wall clock, and believes a long jump only if the next events agree
 * or none comes to say otherwise.
 */
public final class EventTimeWatermarks implements WatermarkGenerator<Parsed> {
  private static final int WITNESSES = 3;
  private static final long DOUBT_MILLIS = 2000;
  private static final long SHORTEST_JUMP = 1000;
  private static final long ALIGNED_STEPS = 1000;

  private final long lateness;
  private final long longJump;
  private final LongSupplier wallClock;
  private long latest = Long.MIN_VALUE;
  private long jumpedTo;
  private int witnesses;
  private long doubtedSince;

  EventTimeWatermarks(Job job, LongSupplier wallClock) {
    this.wallClock = wallClock;

    Span allowed = job.input().ordering().lateness();
    lateness = allowed == null ? 0 : allowed.millis();
    longJump = Math.max(Math.max(lateness, SHORTEST_JUMP), 2 * stepMillis(job));
  }

  public static WatermarkStrategy<Parsed> strategy(Job job) {
    Input.Ordering ordering = job.input().ordering();
    Duration idleAfter = Duration.ofMillis(ordering.idleAfter().millis());
    WatermarkStrategy<Parsed> strategy =
        context ->
            new TimedEventsOnly(
                new Responses(job.model()),
                new WatermarksWithIdleness<>(
                    new EventTimeWatermarks(job, System::currentTimeMillis),
                    idleAfter,
                    context.getInputActivityClock()));
    if (ordering.lateness() == null) {
      return strategy;
    }
    // In a backfill, a partition that runs ahead would pile its events up in the hold operator.
    long drift =
        Math.max(
            Math.max(ordering.lateness().millis(), ALIGNED_STEPS * stepMillis(job)),
            Duration.ofHours(1).toMillis());
    return strategy.withWatermarkAlignment(
        "driftline", Duration.ofMillis(drift), Duration.ofMillis(200));
  }

  @Override
  public void onEvent(Parsed parsed, long recordTime, WatermarkOutput output) {
    if (!(parsed instanceof Event event)) {
      return;
    }
    if (latest != Long.MIN_VALUE && event.time() - latest <= longJump) {
      latest = Math.max(latest, event.time());
      witnesses = 0;
    } else if (witnesses++ == 0) {
      jumpedTo = event.time();
      doubtedSince = wallClock.getAsLong();
    } else {
      jumpedTo = Math.min(jumpedTo, event.time());
      if (witnesses == WITNESSES) {
        latest = jumpedTo;
        witnesses = 0;
        onEvent(event, recordTime, output);
      }
    }
  }

  @Override
  public void onPeriodicEmit(WatermarkOutput output) {
    long now = wallClock.getAsLong();
    if (witnesses > 0 && now - doubtedSince >= DOUBT_MILLIS) {
      latest = jumpedTo;
      witnesses = 0;
    }
    if (latest != Long.MIN_VALUE) {
      output.emitWatermark(new Watermark(Math.min(latest, now) - lateness - 1));
    }
  }

  /** Rejections and questions say nothing of the time, so they must not keep a partition active. */
  private record TimedEventsOnly(Responses responses, WatermarkGenerator<Parsed> generator)
      implements WatermarkGenerator<Parsed> {
    @Override
    public void onEvent(Parsed parsed, long recordTime, WatermarkOutput output) {
      if (parsed instanceof Event event && !responses.isQuestion(event)) {
        generator.onEvent(event, recordTime, output);
      }
    }

    @Override
    public void onPeriodicEmit(WatermarkOutput output) {
      generator.onPeriodicEmit(output);
    }
  }

  private static long stepMillis(Job job) {
    Span step = job.clock().step();
    return step == null ? 0 : step.millis();
  }
}
