package io.driftline.benchmark.bandit;

import io.driftline.benchmark.bandit.Problem.Round;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * A simulated shop whose context is as a database would hold it. The rewards are logistic in those
 * numbers, and do not drift.
 */
final class Shoppers {
  private static final int ARMS = 4;
  private static final int ROUNDS = 20_000;
  private static final double BASE_SIGNAL = -2;
  private static final double EFFECT = 0.5;
  // Age, income, year of joining, share of orders returned, and a rare flag.
  private static final double[] MEANS = {45, 48_000, 2018, 0.004, 0.05};
  private static final double[] DEVIATIONS = {15, 32_000, 3, 0.004, 0.5};

  private Shoppers() {}

  static Problem problem(String name) {
    return new Problem(name, ARMS, new int[MEANS.length], Shoppers::rounds);
  }

  private static List<Round> rounds(long seed) {
    Random random = new Random(seed);
    double[][] effects = new double[ARMS][MEANS.length + 1];
    for (double[] arm : effects) {
      Arrays.setAll(arm, _ -> EFFECT * random.nextGaussian());
    }
    List<Round> rounds = new ArrayList<>();
    while (rounds.size() < ROUNDS) {
      double[] context = {
        random.nextInt(19, 72),
        Math.round(40_000 * Math.exp(0.6 * random.nextGaussian())),
        random.nextInt(2013, 2024),
        0.004 * random.nextExponential(),
        random.nextDouble() < 0.05 ? 1 : 0
      };
      double[] chance = Arrays.stream(effects).mapToDouble(arm -> chance(arm, context)).toArray();
      rounds.add(new Round(context, chance, random.nextDouble()));
    }
    return rounds;
  }

  private static double chance(double[] effects, double[] context) {
    double signal = BASE_SIGNAL + effects[context.length];
    for (int i = 0; i < context.length; i++) {
      signal += effects[i] * (context[i] - MEANS[i]) / DEVIATIONS[i];
    }
    return Logistic.chance(signal);
  }
}
