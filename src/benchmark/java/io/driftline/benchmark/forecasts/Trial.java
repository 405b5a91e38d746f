package io.driftline.benchmark.forecasts;

import io.driftline.config.Job;
import io.driftline.family.Prediction;
import io.driftline.learner.Event;
import io.driftline.learner.KeyState;
import io.driftline.learner.Model;
import io.driftline.monitor.Interval;
import io.driftline.monitor.Listener;
import io.driftline.monitor.Tracker;
import io.driftline.monitor.TrackerOptions;

/** Runs a model over one key, and scores it one step ahead and on the key's last rows. */
public final class Trial implements Listener {
  private static final TrackerOptions INTERVALS =
      new TrackerOptions(false, true, false, false, true, null, false, null, null, false);

  /** Sums over some predictions. */
  public static final class Errors {
    public int count;
    public double absolute;
    public double squared;
    public double intervalScore;
    public double logLoss;
    public int covered;

    void add(double y, double mean, double lower, double upper) {
      count++;
      absolute += Math.abs(y - mean);
      squared += (y - mean) * (y - mean);
      intervalScore += upper - lower + 40 * Math.max(0, Math.max(lower - y, y - upper));
      covered += lower <= y && y <= upper ? 1 : 0;
    }
  }

  /** Over the last four fifths of the rows that were learnt. */
  public final Errors oneStep = new Errors();

  public final Errors ahead = new Errors();

  /** Whether a mean was over 3 times the key's largest value, or an upper end over 10 times. */
  public boolean wild;

  private final Track track;
  private final int seen;
  private double largest;
  private int row;

  private Trial(Track track, int horizon) {
    this.track = track;
    seen = track.length() - horizon;
    for (int i = 0; i < track.length(); i++) {
      largest = Math.max(largest, Math.abs(track.y(i)));
    }
  }

  /** Learns all but the last {@code horizon} rows, and asks about those. */
  public static Trial run(Job job, Model model, Track track, int horizon) {
    Trial trial = new Trial(track, horizon);
    Tracker tracker = new Tracker(model, job.clock(), job.monitor(), INTERVALS, trial);
    KeyState key = tracker.start();
    for (; trial.row < track.length(); trial.row++) {
      double[] values = track.rows()[trial.row];
      long time = track.times()[trial.row];
      if (trial.row >= trial.seen) {
        values = values.clone();
        values[0] = Double.NaN;
      }
      key = tracker.onEvent(key, Event.of(Event.ONLY_KEY, time, values));
    }
    return trial;
  }

  @Override
  public void scored(double[] y, Prediction prediction) {
    if (row > seen / 5) {
      oneStep.add(y[0], prediction.mean[0], prediction.lower[0], prediction.upper[0]);
      oneStep.logLoss -= prediction.logDensity;
    }
  }

  @Override
  public void interval(Interval interval) {
    if (row >= seen) {
      ahead.add(track.y(row), interval.mean()[0], interval.lower()[0], interval.upper()[0]);
      wild |= interval.mean()[0] > 3 * largest || interval.upper()[0] > 10 * largest;
    }
  }
}
