package io.driftline.benchmark.bandit;

import java.util.HashMap;
import java.util.Map;

/**
 * Tunes a policy by trying every candidate of one setting at a time, until no such change lowers
 * the regret. A few runs screen a candidate, and more may be needed to confirm it.
 */
final class Search {
  private static final int FIRST_SEED = 1001;
  private static final int SCREENING_RUNS = 3;

  private record Run(Tuning tuning, int seed) {}

  private final Contender contender;
  private final Problem problem;
  private final int confirmingRuns;
  private final Map<Run, Double> regrets = new HashMap<>();

  Search(Contender contender, Problem problem) {
    this.contender = contender;
    this.problem = problem;
    // There a policy that explores too little is very good in most runs and very bad in some.
    confirmingRuns = problem.name().equals("shuttle") ? 15 : SCREENING_RUNS;
  }

  Tuning bestFrom(Tuning start) {
    Tuning best = start;
    Tuning before;
    do {
      before = best;
      for (String setting : contender.grid().values().keySet()) {
        for (String value : contender.grid().text(setting).split(",", -1)) {
          Tuning candidate = best.with(setting, value);
          best = beats(candidate, best) ? candidate : best;
        }
      }
    } while (!best.equals(before));
    System.err.printf("# %d runs; regret %.1f%n", regrets.size(), regret(best, confirmingRuns));
    return best;
  }

  private boolean beats(Tuning candidate, Tuning holder) {
    double held = regret(holder, confirmingRuns);
    return regret(candidate, SCREENING_RUNS) < Math.max(held, regret(holder, SCREENING_RUNS))
        && regret(candidate, confirmingRuns) < held;
  }

  private double regret(Tuning tuning, int runs) {
    double sum = 0;
    for (int seed = FIRST_SEED; seed < FIRST_SEED + runs; seed++) {
      sum +=
          regrets.computeIfAbsent(
              new Run(tuning, seed), run -> contender.regrets(problem, tuning, run.seed(), 1)[0]);
    }
    return sum / runs;
  }
}
