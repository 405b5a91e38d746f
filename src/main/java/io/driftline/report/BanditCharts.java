package io.driftline.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** What the page shows of one key's arms: their shares of the decisions, and what they promised. */
final class BanditCharts {
  private static final int MOST_SHOWN = 8;

  private final ArmChart decisions = new ArmChart();
  private final List<ArmChart> expected = new ArrayList<>();

  void addDecision(OutputRecord line) {
    decisions.add(line.text("arm"), line.time(), 100);
  }

  /** Takes so many entries of the response. */
  void addInterval(OutputRecord line, int entries) {
    String arm = line.text("arm");
    for (int entry = 0; !arm.isEmpty() && entry < entries; entry++) {
      if (expected.size() == entry) {
        expected.add(new ArmChart());
      }
      if (line.text("kind").equals("event") && !Double.isNaN(line.number("mean", entry))) {
        expected.get(entry).add(arm, line.time(), line.number("mean", entry));
      }
    }
  }

  /** Empty unless the key is a bandit's. */
  Map<String, Object> data() {
    // A job that is only told of outcomes makes no decisions.
    ArmChart ranked =
        decisions.records() > 0 || expected.isEmpty() ? decisions : expected.getFirst();
    List<String> shown = ranked.arms().stream().limit(MOST_SHOWN).toList();
    return shown.isEmpty()
        ? Map.of()
        : Map.of(
            "names", shown,
            "more", ranked.arms().size() > shown.size(),
            "decisions", decisions.records(),
            "counts", shown.stream().map(decisions::count).toList(),
            "shares", decisions.data(shown, true),
            "expected", expected.stream().map(chart -> chart.data(shown, false)).toList());
  }
}
