package io.driftline.flink;

import io.driftline.config.Job;
import io.driftline.config.Stream;
import io.driftline.learner.Estimate;
import io.driftline.learner.Event;
import io.driftline.learner.KeyState;
import io.driftline.monitor.Tracker;
import java.io.IOException;
import java.util.Set;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.streaming.api.TimerService;
import org.apache.flink.util.Collector;

/**
 * Holds each key's Gaussian posterior in keyed state. An event advances it, is predicted and is
 * learnt. While a key is silent, a timer advances it by the elapsed time and emits the wider
 * interval.
 */
final class SeriesFunction extends ModelFunction {
  private static final long serialVersionUID = 1;

  private transient Tracker tracker;
  private long latest = Event.NO_TIME + 1;

  SeriesFunction(Job job, Set<Stream> streams) {
    super(job, streams);
  }

  @Override
  public void open(OpenContext context) {
    super.open(context);

    tracker = new Tracker(job.model(), job.clock(), job.monitor(), trackerOptions(), emitter);
  }

  @Override
  boolean selectsKeys() {
    return !wants(Stream.SMOOTHED);
  }

  @Override
  public void processElement(Event event, Context context, Collector<Estimate> estimates)
      throws IOException {
    emitter.aim(context, estimates);
    meter.event(event.time());
    KeyState key = keys.get(event.key());
    if (key == null) {
      key = tracker.start();
      meter.newKey();
    }
    key = tracker.onEvent(key, event, job.input().file() != null);
    latest = Math.max(latest, event.time());
    if (event.time() <= context.timerService().currentWatermark()) {
      tracker.heardAt(key, context.timerService().currentWatermark());
    }
    schedule(event.key(), key, context.timerService());
    keys.put(event.key(), key);
  }

  @Override
  public void onTimer(long time, OnTimerContext context, Collector<Estimate> estimates)
      throws IOException {
    emitter.aim(context, estimates);
    String name = context.getCurrentKey();
    KeyState key = keys.get(name);
    if (key == null || key.timer != time) {
      return;
    }
    key.timer = KeyState.NONE;
    long watermark = context.timerService().currentWatermark();
    if (watermark == Tracker.NEVER) {
      // The input has ended. A timer set now would fire at once, and so on for ever.
      if (tracker.onTime(name, key, latest - 1)) {
        tracker.finish(name, key);
      }
    } else if (tracker.onTime(name, key, watermark)) {
      schedule(name, key, context.timerService());
    } else {
      keys.remove(name);
      return;
    }
    keys.put(name, key);
  }

  /**
   * Keeps one timer for the key. One that is too early is left to fire, so events cost no writes.
   */
  private void schedule(String name, KeyState key, TimerService timers) {
    long due = tracker.nextDue(key);
    if (key.timer == KeyState.NONE
        ? due == Tracker.NEVER && !tracker.unfinished(key)
        : key.timer <= due) {
      return;
    }
    keys.select(name);
    if (key.timer != KeyState.NONE) {
      timers.deleteEventTimeTimer(key.timer);
    }
    timers.registerEventTimeTimer(due);
    key.timer = due;
  }
}
