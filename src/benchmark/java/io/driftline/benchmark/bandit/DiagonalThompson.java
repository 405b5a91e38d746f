package io.driftline.benchmark.bandit;

import java.util.Arrays;
import java.util.Random;

/**
 * Thompson sampling on a logistic regression for each arm with a diagonal Laplace approximation,
 * after Chapelle and Li (2011). Noise is added to the variances so that it too can follow drift.
 */
final class DiagonalThompson implements Agent {
  private static final int BISECTIONS = 30;

  private final Problem problem;
  private final Random random;
  private final double exploration;
  private final double noise;
  private final double[][] mean;
  private final double[][] variance;

  DiagonalThompson(Problem problem, Tuning tuning, long seed) {
    this.problem = problem;
    random = new Random(seed);
    exploration = tuning.number("exploration");
    noise = tuning.number("noise");
    mean = new double[problem.arms()][problem.width()];
    variance = new double[problem.arms()][problem.width()];
    Arrays.stream(variance).forEach(own -> Arrays.fill(own, tuning.number("prior")));
  }

  @Override
  public int choose(double[] context) {
    double[] features = problem.features(context);
    double[] draws = new double[mean.length];
    for (int arm = 0; arm < draws.length; arm++) {
      for (int i = 0; i < features.length; i++) {
        variance[arm][i] += noise;
      }
      double spread = exploration * Math.sqrt(signalVariance(arm, features));
      draws[arm] = Logistic.dot(mean[arm], features) + spread * random.nextGaussian();
    }
    return Logistic.largest(draws);
  }

  /** The mode is m + v∘x·e, where the error e solves e = y − chance(f + q·e). */
  @Override
  public void learn(double[] context, int arm, double reward) {
    double[] features = problem.features(context);
    double signal = Logistic.dot(mean[arm], features);
    double spread = signalVariance(arm, features);
    double low = reward - 1;
    double high = reward;
    for (int i = 0; i < BISECTIONS; i++) {
      double middle = (low + high) / 2;
      if (middle < reward - Logistic.chance(signal + spread * middle)) {
        low = middle;
      } else {
        high = middle;
      }
    }
    double error = (low + high) / 2;
    double information = (reward - error) * (1 - reward + error);
    for (int i = 0; i < features.length; i++) {
      mean[arm][i] += variance[arm][i] * features[i] * error;
      variance[arm][i] = 1 / (1 / variance[arm][i] + information * features[i] * features[i]);
    }
  }

  private double signalVariance(int arm, double[] features) {
    double sum = 0;
    for (int i = 0; i < features.length; i++) {
      sum += variance[arm][i] * features[i] * features[i];
    }
    return sum;
  }
}
