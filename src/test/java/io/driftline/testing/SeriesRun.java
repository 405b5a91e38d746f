package io.driftline.testing;

import io.driftline.config.Job;
import io.driftline.config.JobFile;
import io.driftline.learner.Estimate;
import io.driftline.learner.Event;
import io.driftline.learner.KeyState;
import io.driftline.learner.Rejection;
import io.driftline.monitor.Alert;
import io.driftline.monitor.Forecast;
import io.driftline.monitor.Incident;
import io.driftline.monitor.Interval;
import io.driftline.monitor.Listener;
import io.driftline.monitor.Tracker;
import io.driftline.monitor.TrackerOptions;
import java.util.ArrayList;
import java.util.List;

/** One series on its way through a job, without Flink, and the records that come of it. */
public final class SeriesRun implements Listener {
  public final List<Interval> intervals = new ArrayList<>();
  public final List<Estimate> estimates = new ArrayList<>();
  public final List<Alert> alerts = new ArrayList<>();
  public final List<Incident> incidents = new ArrayList<>();
  public final List<Forecast> forecasts = new ArrayList<>();
  public final List<String> rejections = new ArrayList<>();

  /** For each alert, the number of the event that raised it. */
  public final List<Integer> alertRows = new ArrayList<>();

  private final Job job;
  private final Tracker tracker;
  private KeyState key;

  public SeriesRun(String jobFile) {
    job = JobFile.parse(jobFile);
    TrackerOptions options =
        new TrackerOptions(
            true,
            true,
            true,
            true,
            true,
            null,
            false,
            job.state().expireAfter(),
            null,
            job.input().fill());
    tracker = new Tracker(job.model(), job.clock(), job.monitor(), options, this);
    key = tracker.start();
  }

  /** The auto model with every default. */
  public static SeriesRun auto(String step) {
    return new SeriesRun("{clock: {step: " + step + "}, model: {response: {field: y}}}");
  }

  public SeriesRun add(Event event) {
    key = tracker.onEvent(key, event);
    return this;
  }

  public SeriesRun add(long time, double... values) {
    return add(Event.of(Event.ONLY_KEY, time, values));
  }

  /** Adds each response one step after the event before it. */
  public SeriesRun addAll(double... responses) {
    for (double response : responses) {
      add(nextTime(), response);
    }
    return this;
  }

  public long nextTime() {
    return intervals.isEmpty() ? 0 : job.clock().stepsAfter(last().time(), 1);
  }

  public SeriesRun finish() {
    tracker.finish(Event.ONLY_KEY, key);
    return this;
  }

  public Interval last() {
    return intervals.get(intervals.size() - 1);
  }

  /** The scores of the events from {@code from} up to {@code to}. */
  public IntervalScores scores(int from, int to) {
    return IntervalScores.of(intervals.subList(from, to));
  }

  @Override
  public void interval(Interval interval) {
    intervals.add(interval);
  }

  @Override
  public void estimate(Estimate estimate) {
    estimates.add(estimate);
  }

  @Override
  public void alert(Alert alert) {
    alerts.add(alert);
    alertRows.add(intervals.size() - 1);
  }

  @Override
  public void incident(Incident incident) {
    incidents.add(incident);
  }

  @Override
  public void forecast(Forecast forecast) {
    forecasts.add(forecast);
  }

  @Override
  public void reject(Event event, Rejection.Cause cause, String reason) {
    rejections.add(reason);
  }
}
