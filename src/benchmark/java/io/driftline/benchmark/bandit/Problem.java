package io.driftline.benchmark.bandit;

import java.util.List;

/**
 * A contextual bandit whose rewards are 0 or 1.
 *
 * @param levels for each field of the context, its number of levels, or 0 for a number
 */
record Problem(String name, int arms, int[] levels, Dealer dealer) {
  /** Gives the rounds of one run. */
  @FunctionalInterface
  interface Dealer {
    List<Round> rounds(long seed);
  }

  /**
   * One round.
   *
   * @param context a number, or the index of a level, for each field
   * @param chance each arm's probability of a reward
   * @param luck a uniform number; an arm pays if its chance is above it
   */
  record Round(double[] context, double[] chance, double luck) {}

  /** The length of {@link #features}. */
  int width() {
    int width = 1;
    for (int count : levels) {
      width += Math.max(1, count);
    }
    return width;
  }

  /** A one, then each number and an indicator for each level: what every policy sees. */
  double[] features(double[] context) {
    double[] features = new double[width()];
    features[0] = 1;
    int at = 1;
    for (int field = 0; field < levels.length; field++) {
      if (levels[field] == 0) {
        features[at++] = context[field];
      } else {
        features[at + (int) context[field]] = 1;
        at += levels[field];
      }
    }
    return features;
  }

  /** The expected reward lost, over a whole run, against always playing the best arm. */
  double regret(Agent agent, long seed) {
    double regret = 0;
    try (agent) {
      for (Round round : dealer.rounds(seed)) {
        int arm = agent.choose(round.context());
        agent.learn(round.context(), arm, round.luck() < round.chance()[arm] ? 1 : 0);
        double best = 0;
        for (double chance : round.chance()) {
          best = Math.max(best, chance);
        }
        regret += best - round.chance()[arm];
      }
    }
    return regret;
  }
}
