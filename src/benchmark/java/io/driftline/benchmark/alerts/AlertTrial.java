package io.driftline.benchmark.alerts;

import io.driftline.testing.IntervalScores;
import io.driftline.testing.Noise;
import io.driftline.testing.SeriesRun;
import java.util.List;

/**
 * How alerts behave on simulated series of one kind.
 *
 * @param falseAlerts per 2,000 events, a key's first events included
 * @param caught the share of jumps that had an alert within 3 events
 * @param alertsPerJump in the 100 events from a jump
 * @param coverage from 20 to 100 events after a jump
 * @param widthRatio the width from 20 to 40 events after a jump, over that before it
 */
record AlertTrial(
    double falseAlerts, double caught, double alertsPerJump, double coverage, double widthRatio) {
  private static final List<String> STEPS = List.of("1h", "1d", "1mo", "event");
  private static final int QUIET_SERIES = 20;
  private static final int QUIET_EVENTS = 2000;
  private static final int JUMPS = 40;
  private static final int JUMP_AT = 300;

  static AlertTrial of(Noise noise) {
    double falseAlerts = 0;
    for (int seed = 0; seed < QUIET_SERIES; seed++) {
      falseAlerts += run(seed).addAll(noise.draw(QUIET_EVENTS, 5000 + seed)).alerts.size();
    }
    double caught = 0;
    double alerts = 0;
    double coverage = 0;
    double widthRatio = 0;
    for (int seed = 0; seed < JUMPS; seed++) {
      SeriesRun run = run(seed).addAll(noise.drawWithJump(JUMP_AT + 100, JUMP_AT, 7000 + seed));
      List<Integer> rows = run.alertRows.stream().filter(row -> row >= JUMP_AT).toList();
      caught += !rows.isEmpty() && rows.get(0) < JUMP_AT + 3 ? 1 : 0;
      alerts += rows.size();
      coverage += run.scores(JUMP_AT + 20, JUMP_AT + 100).coverage();
      IntervalScores before = run.scores(JUMP_AT - 100, JUMP_AT);
      widthRatio += run.scores(JUMP_AT + 20, JUMP_AT + 40).width() / before.width();
    }
    return new AlertTrial(
        falseAlerts / QUIET_SERIES,
        caught / JUMPS,
        alerts / JUMPS,
        coverage / JUMPS,
        widthRatio / JUMPS);
  }

  private static SeriesRun run(int seed) {
    return SeriesRun.auto(STEPS.get(seed % STEPS.size()));
  }
}
