package io.driftline.benchmark.alerts;

import java.util.ArrayList;
import java.util.List;

/** One series' result under the standard profile of the Numenta Anomaly Benchmark. */
record NabScore(int windows, int found, int falseAlerts, double raw) {
  private static final double FALSE_ALERT = 0.11;

  private record Window(int first, int last) {
    int rows() {
      return last - first + 1;
    }
  }

  /** Scores the alerts' rows, in order, against labels that are 1 inside a window. */
  static NabScore of(double[] labels, List<Integer> alerts) {
    int probation = probation(labels.length);
    List<Window> windows = windows(labels);
    boolean[] seen = new boolean[windows.size()];
    int found = 0;
    int falseAlerts = 0;
    double raw = 0;
    for (int row : alerts.stream().filter(alert -> alert >= probation).toList()) {
      int latest = (int) windows.stream().filter(window -> window.first() <= row).count() - 1;
      if (labels[row] == 0) {
        falseAlerts++;
        raw += FALSE_ALERT * (latest < 0 ? -1 : lateness(windows.get(latest), row));
      } else if (!seen[latest]) {
        seen[latest] = true;
        found++;
        Window window = windows.get(latest);
        raw += sigmoid(-(window.last() - row + 1.0) / window.rows()) / sigmoid(-1);
      }
    }
    return new NabScore(windows.size(), found, falseAlerts, raw - (windows.size() - found));
  }

  /** The first rows of a series, which are not scored. */
  static int probation(int rows) {
    return Math.min((int) (0.15 * rows), 750);
  }

  NabScore plus(NabScore other) {
    return new NabScore(
        windows + other.windows,
        found + other.found,
        falseAlerts + other.falseAlerts,
        raw + other.raw);
  }

  /** 0 for a detector that never alerts, and 100 for a perfect one. */
  double normalised() {
    return 100 * (raw + windows) / (2 * windows);
  }

  private static double lateness(Window window, int row) {
    return sigmoid((double) (row - window.last()) / (window.rows() - 1));
  }

  private static double sigmoid(double position) {
    return position > 3 ? -1 : 2 / (1 + Math.exp(5 * position)) - 1;
  }

  private static List<Window> windows(double[] labels) {
    List<Window> windows = new ArrayList<>();
    int first = 0;
    for (int row = 0; row < labels.length; row++) {
      if (labels[row] == 0) {
        first = row + 1;
      } else if (row + 1 == labels.length || labels[row + 1] == 0) {
        windows.add(new Window(first, row));
      }
    }
    return windows;
  }
}
