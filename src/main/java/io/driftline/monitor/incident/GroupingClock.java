package io.driftline.monitor.incident;

import io.driftline.learner.Clock;
import io.driftline.learner.Span;
import java.util.Objects;

/** The steps in which alerts are grouped. Each is named by the time at which it starts. */
final class GroupingClock {
  /** A silence is reported two steps after an outlier, and a shift can take a few more. */
  private static final int USUAL_WINDOW = 5;

  private static final int LONGEST_WINDOW = 10_000;

  /** Keys are counted anew after so many steps, which is how those that are gone drop out. */
  private static final int CENSUS_STEPS = 64;

  /** Where each event is a step, "together" still needs a length of time. */
  private static final Span WITHOUT_STEP = new Span(1, Span.Unit.MINUTE);

  /** How many steps before an alert another may have started, and still count as together. */
  final int window;

  final long stepMillis;
  private final Clock grid;

  GroupingClock(Clock clock, GroupingSettings settings) {
    Span step = Objects.requireNonNullElse(clock.step(), WITHOUT_STEP);
    boolean onGrid = clock.step() != null && clock.mode() == Clock.Mode.GRID;
    grid = onGrid ? clock : new Clock(step, Clock.Mode.GRID, clock.zone());
    stepMillis = step.millis();
    Span within = settings.within();
    window =
        within == null
            ? USUAL_WINDOW
            : (int) Math.min(LONGEST_WINDOW, Math.round((double) within.millis() / stepMillis));
  }

  long stepOf(long time) {
    return grid.floor(time);
  }

  long after(long step, int count) {
    return grid.stepsAfter(step, count);
  }

  /** A tick is due only as its step ends, so no earlier watermark says that a step is whole. */
  boolean isOver(long step, long watermark) {
    return watermark >= step && watermark >= grid.end(step) - 1;
  }

  /** Zero if {@code to} is the earlier. */
  long stepsBetween(long from, long to) {
    return Math.max(0, Math.round(grid.steps(from, to)));
  }

  long censusPeriod(long time) {
    return Math.floorDiv(time, CENSUS_STEPS * stepMillis);
  }
}
