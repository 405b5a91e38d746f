package io.driftline.bandit;

import org.apache.commons.rng.UniformRandomProvider;

/** A distribution over the arms on offer. */
interface ArmDistribution {
  int draw(UniformRandomProvider random);

  /** The probability that {@link #draw} returns this arm. */
  double probability(int arm);

  /** Always the same arm. */
  record Certain(int arm) implements ArmDistribution {
    @Override
    public int draw(UniformRandomProvider random) {
      return arm;
    }

    @Override
    public double probability(int other) {
      return other == arm ? 1 : 0;
    }
  }

  /** A lottery among some of the arms, which it numbers in the order of {@code arms}. */
  record Among(int[] arms, ArmDistribution lottery) implements ArmDistribution {
    @Override
    public int draw(UniformRandomProvider random) {
      return arms[lottery.draw(random)];
    }

    @Override
    public double probability(int arm) {
      for (int i = 0; i < arms.length; i++) {
        if (arms[i] == arm) {
          return lottery.probability(i);
        }
      }
      return 0;
    }
  }

  /** Any of the arms with probability {@code epsilon}, and otherwise {@code lottery}. */
  record Blended(ArmDistribution lottery, int arms, double epsilon) implements ArmDistribution {
    @Override
    public int draw(UniformRandomProvider random) {
      return random.nextDouble() < epsilon ? random.nextInt(arms) : lottery.draw(random);
    }

    @Override
    public double probability(int arm) {
      return epsilon / arms + (1 - epsilon) * lottery.probability(arm);
    }
  }
}
