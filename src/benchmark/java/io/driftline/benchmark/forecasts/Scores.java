package io.driftline.benchmark.forecasts;

import io.driftline.config.Job;
import io.driftline.learner.Model;
import java.util.List;
import java.util.Locale;

/** Means over a panel's keys. Those one step ahead are in the data's units. */
public record Scores(
    int keys,
    double mase,
    double rmsse,
    double msis,
    double coverage,
    int wild,
    double mae,
    double rmse,
    double intervalScore) {
  public static final String HEADING =
      String.format(
          "%-44s %5s %7s %7s %7s %6s %5s | %s",
          "data set",
          "keys",
          "MASE",
          "RMSSE",
          "MSIS",
          "cover",
          "wild",
          "one step: MAE, RMSE, interval score");

  public static Scores of(Panel panel, Job job, Model model, List<Track> tracks) {
    double[] sums = new double[7];
    int keys = 0;
    int wild = 0;
    int events = 0;
    for (Track track : tracks) {
      int seen = track.length() - panel.horizon();
      double unit = track.naiveError(0, seen, panel.lag(), 1);
      if (unit > 0) {
        Trial trial = Trial.run(job, model, track, panel.horizon());
        double square = squareSinceFirstSale(track, seen);
        wild += trial.wild ? 1 : 0;
        if (square > 0) {
          keys++;
          sums[0] += trial.ahead.absolute / panel.horizon() / unit;
          sums[1] += Math.sqrt(trial.ahead.squared / panel.horizon() / square);
          sums[2] += trial.ahead.intervalScore / panel.horizon() / unit;
          sums[3] += (double) trial.ahead.covered / panel.horizon();
        }
        events += trial.oneStep.count;
        sums[4] += trial.oneStep.absolute;
        sums[5] += trial.oneStep.squared;
        sums[6] += trial.oneStep.intervalScore;
      }
    }
    return new Scores(
        keys,
        sums[0] / keys,
        sums[1] / keys,
        sums[2] / keys,
        sums[3] / keys,
        wild,
        sums[4] / events,
        Math.sqrt(sums[5] / events),
        sums[6] / events);
  }

  /** The squared unit of RMSSE. */
  public static double squareSinceFirstSale(Track track, int seen) {
    int first = 0;
    while (first < seen && track.y(first) == 0) {
      first++;
    }
    return track.naiveError(first, seen, 1, 2);
  }

  public String line(String name) {
    return String.format(
        Locale.ROOT,
        "%-44s %5d %7.3f %7.3f %7.2f %5.1f%% %5d | %9.5g %9.5g %9.5g",
        name,
        keys,
        mase,
        rmsse,
        msis,
        100 * coverage,
        wild,
        mae,
        rmse,
        intervalScore);
  }
}
