package io.driftline.testing;

import io.driftline.config.Job;
import io.driftline.config.JobFile;
import io.driftline.family.Prediction;
import io.driftline.learner.Event;
import io.driftline.learner.KeyState;
import io.driftline.learner.auto.PooledModel;
import io.driftline.monitor.Forecast;
import io.driftline.monitor.Interval;
import io.driftline.monitor.Listener;
import io.driftline.monitor.Tracker;
import io.driftline.monitor.TrackerOptions;
import io.driftline.pool.MemoryPool;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** Many keys on their way through a job and its pool, if it has one, without Flink. */
public final class PanelRun implements Listener {
  public final List<Interval> intervals = new ArrayList<>();
  public final List<Forecast> forecasts = new ArrayList<>();
  public final Map<String, KeyState> keys = new TreeMap<>();

  private final Job job;
  private final Tracker tracker;
  private final UnaryOperator<List<Event>> pool;
  private Predicate<String> followed = key -> true;

  public PanelRun(String jobFile) {
    job = JobFile.parse(jobFile);
    TrackerOptions options =
        new TrackerOptions(false, true, false, true, true, null, false, null, null, false);
    tracker = new Tracker(job.model(), job.clock(), job.monitor(), options, this);
    pool =
        job.model() instanceof PooledModel pooled
            ? new MemoryPool(pooled, job.monitor().level())::brief
            : events -> events;
  }

  /** A forecast as the interval of the value that came. */
  public static Interval met(Forecast forecast, double y) {
    Prediction prediction = new Prediction(0.95, 1, 1);
    prediction.mean[0] = forecast.mean()[0];
    prediction.lower[0] = forecast.lower()[0];
    prediction.upper[0] = forecast.upper()[0];
    return Interval.of(
        forecast.key(),
        forecast.time(),
        Interval.Kind.EVENT,
        new double[] {y},
        prediction,
        false,
        "");
  }

  /** Only these keys are modelled. The others only teach the pool. */
  public PanelRun following(Collection<String> names) {
    followed = Set.copyOf(names)::contains;
    return this;
  }

  /** Adds events, step by step. */
  public PanelRun addAll(List<Event> events) {
    Map<Long, List<Event>> steps = new TreeMap<>();
    for (Event event : events) {
      steps.computeIfAbsent(job.clock().floor(event.time()), step -> new ArrayList<>()).add(event);
    }
    for (List<Event> step : steps.values()) {
      for (Event event : pool.apply(step)) {
        if (followed.test(event.key())) {
          KeyState key = keys.computeIfAbsent(event.key(), name -> tracker.start());
          keys.put(event.key(), tracker.onEvent(key, event));
        }
      }
    }
    return this;
  }

  /** Does each key's ticks up to a time. */
  public PanelRun tickUntil(long time) {
    keys.forEach((name, key) -> tracker.onTime(name, key, time));
    return this;
  }

  public PanelRun finish() {
    keys.forEach(tracker::finish);
    return this;
  }

  public List<Interval> intervalsOf(String key) {
    return intervals.stream().filter(interval -> interval.key().equals(key)).toList();
  }

  @Override
  public void interval(Interval interval) {
    intervals.add(interval);
  }

  @Override
  public void forecast(Forecast forecast) {
    forecasts.add(forecast);
  }
}
