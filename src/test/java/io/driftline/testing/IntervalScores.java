package io.driftline.testing;

import io.driftline.monitor.Interval;
import java.util.List;

/** Averages over one-step predictions with 95% intervals. */
public record IntervalScores(
    double intervalScore, double mae, double rmse, double coverage, double width) {
  public static IntervalScores of(List<Interval> intervals) {
    double missed = 0;
    double errors = 0;
    double squares = 0;
    double covered = 0;
    double widths = 0;
    for (Interval interval : intervals) {
      double y = interval.y()[0];
      double miss = Math.max(0, Math.max(interval.lower()[0] - y, y - interval.upper()[0]));
      double error = y - interval.mean()[0];
      missed += miss;
      errors += Math.abs(error);
      squares += error * error;
      covered += miss == 0 ? 1 : 0;
      widths += interval.upper()[0] - interval.lower()[0];
    }
    int n = intervals.size();
    return new IntervalScores(
        (widths + 40 * missed) / n, errors / n, Math.sqrt(squares / n), covered / n, widths / n);
  }
}
