package io.driftline.benchmark.alerts;

import java.util.ArrayList;
import java.util.List;

/** Counts labelled incidents, those with an alert, and the alerts near none. */
record IncidentScore(int incidents, int found, int falseAlerts) {
  static final IncidentScore NONE = new IncidentScore(0, 0, 0);

  // Rows: an alert may be this far from its incident, and labels this far apart are one incident.
  private static final int SLACK = 5;
  private static final int JOIN = 10;

  private record Stretch(int first, int last) {
    boolean isNear(int row) {
      return row >= first - SLACK && row <= last + SLACK;
    }
  }

  static IncidentScore of(double[] labels, List<Integer> alerts) {
    int probation = NabScore.probation(labels.length);
    List<Stretch> all = stretches(labels);
    List<Stretch> scored = all.stream().filter(one -> one.first() >= probation).toList();
    List<Integer> rows = alerts.stream().filter(row -> row >= probation).toList();
    return new IncidentScore(
        scored.size(),
        (int) scored.stream().filter(one -> rows.stream().anyMatch(one::isNear)).count(),
        (int) rows.stream().filter(row -> all.stream().noneMatch(one -> one.isNear(row))).count());
  }

  IncidentScore plus(IncidentScore other) {
    return new IncidentScore(
        incidents + other.incidents, found + other.found, falseAlerts + other.falseAlerts);
  }

  double f1() {
    return 2.0 * found / (found + falseAlerts + incidents);
  }

  private static List<Stretch> stretches(double[] labels) {
    List<Stretch> found = new ArrayList<>();
    for (int row = 0; row < labels.length; row++) {
      if (labels[row] == 1) {
        int last = found.size() - 1;
        boolean goesOn = last >= 0 && row - found.get(last).last() <= JOIN;
        found.add(new Stretch(goesOn ? found.remove(last).first() : row, row));
      }
    }
    return found;
  }
}
