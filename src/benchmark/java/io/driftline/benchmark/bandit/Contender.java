package io.driftline.benchmark.bandit;

import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;

/**
 * A policy and the settings that tuning may give it.
 *
 * @param grid for each setting its candidates, between commas; the search starts from the first
 */
record Contender(String name, Tuning grid, Factory factory) {
  private static final String NOISE = "noise=0,1e-6,1e-5,1e-4,3e-4,1e-3,3e-3,1e-2,1e-1,1";
  private static final String PRIOR = "prior=1,0.1,0.3,3,10,30,100,1000,10000";
  private static final String THOMPSON = PRIOR + " exploration=1,0.5,0.25,0.1,0 " + NOISE;

  static final List<Contender> ALL =
      List.of(
          new Contender(
              "driftline-default",
              new Tuning(Map.of()),
              (problem, _, seed) -> Driftline.byDefault(problem, seed)),
          new Contender("driftline-thompson", Tuning.parse(THOMPSON), Driftline.of("thompson")),
          new Contender(
              "driftline-ucb",
              Tuning.parse(PRIOR + " exploration=2,3,1,0.5,0.25,0 " + NOISE),
              Driftline.of("ucb")),
          new Contender("diagonal-thompson", Tuning.parse(THOMPSON), DiagonalThompson::new),
          new Contender(
              "epsilon-greedy",
              Tuning.parse(
                  "epsilon=0.01,0,0.001,0.003,0.03,0.1 rate=0.3,0.03,0.1,1,3,10"
                      + " forget=0,1e-4,1e-3,1e-2,1e-1"),
              EpsilonGreedy::new),
          new Contender(
              "vowpal-wabbit",
              Tuning.parse(
                  "explore=squarecb-1000,squarecb-10,greedy,epsilon-0.01,epsilon-0.05,bag,cover,regcb"
                      + " rate=0.5,0.003,0.01,0.03,0.1,2,10 steps=adaptive,unnormalised,constant"
                      + " failure-cost=0,0.5,1"),
              Wabbit::new));

  /** Makes the policy for one run. */
  @FunctionalInterface
  interface Factory {
    Agent create(Problem problem, Tuning tuning, long seed);
  }

  /** The regret of each of {@code runs} runs, whose seeds count up from {@code firstSeed}. */
  double[] regrets(Problem problem, Tuning tuning, long firstSeed, int runs) {
    // The policy's random numbers must not be the problem's.
    return LongStream.range(firstSeed, firstSeed + runs)
        .mapToDouble(seed -> problem.regret(factory.create(problem, tuning, 7919 * seed), seed))
        .toArray();
  }

  /** The first candidate of each setting. */
  Tuning start() {
    return grid.values().isEmpty() ? grid : Tuning.parse(grid.toString().replaceAll(",\\S*", ""));
  }
}
