package io.driftline.bandit;

import org.apache.commons.rng.UniformRandomProvider;

/**
 * The winners of many draws from the posterior, one of which is then picked. Each arm is chosen as
 * often as by a single draw, and given the draws its share is its exact probability.
 */
final class WinCounts implements ArmDistribution {
  private final int[] winners;

  WinCounts(int[] winners) {
    this.winners = winners;
  }

  @Override
  public int draw(UniformRandomProvider random) {
    return winners[random.nextInt(winners.length)];
  }

  @Override
  public double probability(int arm) {
    int wins = 0;
    for (int winner : winners) {
      wins += winner == arm ? 1 : 0;
    }
    return (double) wins / winners.length;
  }
}
