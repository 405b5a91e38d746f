package io.driftline.learner.auto;

import java.util.List;

/** The guesses that every key starts with. */
final class Candidates {
  static final List<Dynamics> ALL =
      List.of(
          new Dynamics(0.5, 0.05, 0, 0.01, 0.5, 0.7, 0, 1e-4, 10, 2),
          new Dynamics(1, 0.001, 0, 0, 0, 0.7, 0, 0, 0.01, 2),
          new Dynamics(0.02, 1, 0, 0.01, 0, 0.7, 0, 0, 0.01, 2),
          new Dynamics(0.3, 0.5, 1e-3, 0.3, 0, 0.7, 0, 3e-3, 30, 2),
          new Dynamics(1, 0.01, 0, 0.001, 0, 0.7, 0, 1e-4, 10, 2),
          new Dynamics(0.05, 0.01, 0, 0, 1, 0.8, 0, 0, 1, 2),
          new Dynamics(0.1, 0.5, 0.1, 1, 0, 0.7, 0, 0, 0.01, 2),
          new Dynamics(1, 0.1, 0, 0, 0, 0.7, 0, 0, 0.01, 2));

  static final int BUDGET = 2100;
  private static final int FEWEST = 6;

  private Candidates() {}

  /** As many of the first candidates as fit the budget with this many coefficients. */
  static List<Dynamics> affordable(int coefficients) {
    int numbers = coefficients * (coefficients + 1) / 2 + 3 * (coefficients + 3);
    return ALL.subList(0, Math.min(ALL.size(), Math.max(FEWEST, BUDGET / numbers)));
  }
}
