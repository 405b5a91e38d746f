package io.driftline.monitor.alert;

/**
 * A key's largest recent surprises, with their times. One that keeps coming at about the same time
 * is a routine, though its start wanders too much for the model to learn it.
 */
final class Routines {
  private static final int KEPT = 8;
  // It is a routine once it has come this often in the last few days, or on this weekday.
  private static final int REPEATS = 3;
  private static final int FEW_DAYS = 5;
  private static final int FEW_WEEKS = 35;
  private static final int WEEK = 7;
  // The same time of day, give or take a little over an hour; in days.
  private static final double NEAR = 1.12 / 24;
  // A routine may come this many times as large as before.
  private static final double ALIKE = 1.5;
  // When one must make room, a surprise counts half for each of these days of its age.
  private static final double HALF_LIFE = 5;

  private final int kept;
  private final int errors;
  private final int days;

  Routines(boolean wanted, MemoryPlan plan) {
    kept = wanted ? KEPT : 0;
    errors = plan.take(kept);
    days = plan.take(kept);
  }

  /**
   * Whether an error at this local time, in days, is a routine's.
   *
   * @param age of the key, in days: a young one has had no time for every repeat
   */
  boolean explain(float[] memory, double error, double day, double age) {
    int daily = 0;
    int weekly = 0;
    for (int i = 0; i < kept; i++) {
      double earlier = memory[errors + i];
      double ago = day - memory[days + i];
      double whole = Math.rint(ago);
      if (earlier * error > 0
          && Math.abs(error) < ALIKE * Math.abs(earlier)
          && whole > 0
          && Math.abs(ago - whole) <= NEAR) {
        daily += whole <= FEW_DAYS ? 1 : 0;
        weekly += whole <= FEW_WEEKS && whole % WEEK == 0 ? 1 : 0;
      }
    }
    return Math.max(daily, weekly) >= Math.min(REPEATS, Math.max(1, Math.floor(age)));
  }

  /** Keeps a surprise in place of the least, or as part of one that has just begun. */
  void note(float[] memory, double error, double day) {
    int least = -1;
    double leastWorth = Math.abs(error);
    for (int i = 0; i < kept; i++) {
      double earlier = memory[errors + i];
      double ago = Math.abs(day - memory[days + i]);
      if (earlier * error > 0 && ago <= NEAR) {
        memory[errors + i] = (float) (Math.abs(error) > Math.abs(earlier) ? error : earlier);
        return;
      }
      double worth = Math.abs(earlier) * Math.pow(0.5, ago / HALF_LIFE);
      if (worth < leastWorth) {
        least = i;
        leastWorth = worth;
      }
    }
    if (least >= 0) {
      memory[errors + least] = (float) error;
      memory[days + least] = (float) day;
    }
  }
}
