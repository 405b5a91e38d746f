package io.driftline.learner.auto;

import java.util.List;

/**
 * The guesses that every key starts with. They were chosen one by one, each for what it added to
 * the earlier ones on the series that docs/auto.md lists, so any head of the list is a sound bank.
 */
final class Candidates {
  private static final List<Dynamics> ALL =
      List.of(
          new Dynamics(1, 1e-4, 0, 0, 0, 0, 0, 0, 0.01, 2, 0),
          new Dynamics(0.03, 1, 0, 1, 1, 0.8, 0, 3e-4, 3, 3, 3e-4),
          new Dynamics(1, 0.001, 0.001, 0.1, 1, 0.5, 0, 3e-4, 100, 3, 0.003),
          new Dynamics(0.03, 0.3, 0.3, 10, 0.03, 0.95, 0, 0, 100, 1, 0),
          new Dynamics(0.1, 0.3, 0, 1, 0, 0, 0, 0.1, 3, 3, 0.1),
          new Dynamics(0.03, 0.3, 0, 1e-4, 1, 0.95, 0.6, 1e-4, 1000, 3, 1e-4),
          new Dynamics(1, 1e-4, 1e-5, 0, 1, 0.5, 0.6, 1e-5, 3, 3, 1e-4),
          new Dynamics(0.1, 0.03, 0, 1e-4, 0.3, 0.5, 0, 1e-4, 0.3, 2, 0.01),
          new Dynamics(0.01, 1, 0, 1, 0, 0, 0, 1e-5, 0.01, 2, 0),
          new Dynamics(1, 0.01, 0, 1e-4, 0, 0, 0, 1e-5, 1, 1, 0.001),
          new Dynamics(1, 1, 0, 10, 0.1, 0.5, 0, 0.03, 1000, 3, 0.03),
          new Dynamics(0.03, 0.3, 0.3, 10, 0.03, 0.8, 0.6, 3e-4, 0.1, 1, 3e-4),
          new Dynamics(0.3, 0.3, 0, 0.001, 1, 0.5, 0, 0, 0, 1, 0.1),
          new Dynamics(0.03, 0.01, 0.03, 1, 1, 0.95, 0.3, 1e-5, 0, 3, 0),
          new Dynamics(0.01, 0.01, 1, 0.01, 0.3, 0.9, 1, 0.003, 1000, 1, 0.003),
          new Dynamics(0.03, 0.001, 0, 0.01, 1, 0.9, 0, 0.03, 0.01, 2, 0.03));

  // Numbers in a key's state, for covariances and the means on three scales.
  private static final int BUDGET = 1950;
  private static final int FEWEST = 9;

  /** For models too large to afford the head of that list, as those of hourly data are. */
  private static final List<Dynamics> FEW =
      List.of(
          new Dynamics(1, 1e-4, 0, 0, 0, 0, 0, 0, 0.01, 2, 0),
          new Dynamics(1, 0.01, 0, 0.01, 1, 0.9, 0, 0.003, 1000, 3, 0.02),
          new Dynamics(1, 0.001, 0, 0.001, 0.1, 0.5, 0, 1e-5, 30, 2, 0.001),
          new Dynamics(0.01, 1, 0, 0.01, 0, 0, 0, 0.003, 3, 3, 0.001),
          new Dynamics(1, 1e-4, 0, 0.01, 0.1, 0.95, 0, 3e-4, 0.01, 3, 2e-4),
          new Dynamics(0.03, 0.003, 0, 0.001, 1, 0.85, 0, 1e-4, 30, 2, 0),
          new Dynamics(0.1, 0.3, 0.03, 10, 0.03, 0.95, 0, 0, 100, 2, 0.01));

  private Candidates() {}

  /** As many of the first candidates as fit the budget with this many coefficients. */
  static List<Dynamics> affordable(int coefficients) {
    int numbers = coefficients * (coefficients + 1) / 2 + 3 * (coefficients + 3);
    int count = Math.min(ALL.size(), BUDGET / numbers);
    return count < FEWEST ? FEW : ALL.subList(0, count);
  }
}
