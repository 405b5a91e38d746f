package io.driftline.benchmark.bandit;

import java.util.Arrays;
import java.util.Random;

/**
 * A logistic regression for each arm, learnt by AdaGrad. Its sums of squared gradients may forget,
 * which keeps the steps large enough to follow drift.
 */
final class EpsilonGreedy implements Agent {
  private final Problem problem;
  private final Random random;
  private final double epsilon;
  private final double rate;
  private final double memory;
  private final double[][] weights;
  private final double[][] squares;

  EpsilonGreedy(Problem problem, Tuning tuning, long seed) {
    this.problem = problem;
    random = new Random(seed);
    epsilon = tuning.number("epsilon");
    rate = tuning.number("rate");
    memory = 1 - tuning.number("forget");
    weights = new double[problem.arms()][problem.width()];
    squares = new double[problem.arms()][problem.width()];
  }

  @Override
  public int choose(double[] context) {
    if (random.nextDouble() < epsilon) {
      return random.nextInt(weights.length);
    }
    double[] features = problem.features(context);
    return Logistic.largest(
        Arrays.stream(weights).mapToDouble(own -> Logistic.dot(own, features)).toArray());
  }

  @Override
  public void learn(double[] context, int arm, double reward) {
    double[] features = problem.features(context);
    double error = reward - Logistic.chance(Logistic.dot(weights[arm], features));
    for (int i = 0; i < features.length; i++) {
      double gradient = error * features[i];
      squares[arm][i] = memory * squares[arm][i] + gradient * gradient;
      weights[arm][i] += rate * gradient / Math.sqrt(squares[arm][i] + 1e-8);
    }
  }
}
