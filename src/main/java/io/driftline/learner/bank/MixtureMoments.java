package io.driftline.learner.bank;

import java.util.Arrays;

/** Accumulates the means and variances of a mixture, entry by entry, into the given arrays. */
public final class MixtureMoments {
  private final double[] mean;
  private final double[] variance;
  private double total;

  public MixtureMoments(double[] mean, double[] variance) {
    this.mean = mean;
    this.variance = variance;
    Arrays.fill(mean, 0);
    Arrays.fill(variance, 0);
  }

  /** Adds a part of positive weight. */
  public void add(double weight, double[] partMean, double[] partVariance) {
    total += weight;
    double share = weight / total;
    for (int i = 0; i < mean.length; i++) {
      double distance = partMean[i] - mean[i];
      mean[i] += share * distance;
      variance[i] =
          (1 - share) * (variance[i] + share * distance * distance) + share * partVariance[i];
    }
  }
}
