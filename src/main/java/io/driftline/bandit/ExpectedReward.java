package io.driftline.bandit;

import io.driftline.learner.glm.DesignMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The weighted sum of E[y | λ]. Which entries of λ it depends on, and whether it is monotone, is
 * found by probing, so that any family will do, a user's own included. It serves one thread.
 */
final class ExpectedReward implements Payoff {
  private static final double[] PROBES = {-4, -2, -1, -0.5, 0.25, 0.5, 1, 2, 4};
  private static final double CENTRE = 0.75;

  private final DesignMatrix design;
  private final double[] weights;
  private final double[] whole;
  private final double[] mean;
  private final int[] used;
  private final int direction;

  ExpectedReward(DesignMatrix design, int signals, List<Double> weights) {
    this.design = design;
    this.weights = weights.stream().mapToDouble(Double::doubleValue).toArray();
    whole = new double[signals];
    mean = new double[this.weights.length];
    Arrays.fill(whole, CENTRE);
    used =
        IntStream.range(0, signals)
            .filter(entry -> Arrays.stream(probe(entry)).distinct().count() > 1)
            .toArray();
    direction = used.length == 1 ? direction(probe(used[0])) : 0;
  }

  /** The entries of the whole signal that bear on the reward. */
  int[] used() {
    return used;
  }

  @Override
  public int entries() {
    return used.length;
  }

  @Override
  public int direction() {
    return direction;
  }

  @Override
  public double of(double[] signal) {
    for (int e = 0; e < used.length; e++) {
      whole[used[e]] = signal[e];
    }
    return ofWhole();
  }

  private double ofWhole() {
    design.expectation(whole, mean);
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      sum += weights[i] == 0 ? 0 : weights[i] * mean[i];
    }
    return sum;
  }

  /** The reward as one entry rises, where it exists. */
  private double[] probe(int entry) {
    double[] rewards = new double[PROBES.length];
    for (int i = 0; i < rewards.length; i++) {
      whole[entry] = PROBES[i];
      rewards[i] = ofWhole();
    }
    whole[entry] = CENTRE;
    return Arrays.stream(rewards).filter(Double::isFinite).toArray();
  }

  private static int direction(double[] rewards) {
    boolean rises = false;
    boolean falls = false;
    for (int i = 1; i < rewards.length; i++) {
      rises |= rewards[i] > rewards[i - 1];
      falls |= rewards[i] < rewards[i - 1];
    }
    return rises == falls ? 0 : rises ? 1 : -1;
  }
}
