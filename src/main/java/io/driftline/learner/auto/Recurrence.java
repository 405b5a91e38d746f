package io.driftline.learner.auto;

import io.driftline.learner.Precision;
import io.driftline.learner.SlotAllocator;
import io.driftline.learner.auto.season.SeasonPlan;
import java.util.List;

/**
 * Remembers a surprise for one short season. If it comes again it is part of that season, and would
 * never be learnt if it went on being set aside.
 */
final class Recurrence {
  // It has come again if it is within this factor of the last.
  private static final double ALIKE = 2.5;

  private final int phases;
  private final int surprises;

  /** Watches the first season, if that is a short one. */
  Recurrence(List<Double> seasons, SlotAllocator slots) {
    boolean watched = !seasons.isEmpty() && seasons.get(0) <= SeasonPlan.LONGEST_SHORT;
    phases = watched ? (int) Math.rint(seasons.get(0)) : 0;
    surprises = slots.take("surprises by phase", phases, Precision.HALF);
  }

  /**
   * Notes an event at this share of the season, and returns whether its surprise recurs.
   *
   * @param surprise its error in units if that is a surprise, or else 0
   */
  boolean note(double[] state, double turn, double surprise) {
    if (phases == 0) {
      return false;
    }
    int at = surprises + (int) ((turn + 1e-6) * phases) % phases;
    double ratio = surprise / state[at];
    state[at] = Precision.half(Math.max(-1e30, Math.min(1e30, surprise)));
    return ratio > 1 / ALIKE && ratio < ALIKE;
  }
}
