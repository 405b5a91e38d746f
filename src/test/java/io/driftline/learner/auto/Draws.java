package io.driftline.learner.auto;

import java.util.function.IntToDoubleFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.sampling.distribution.TSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** Seeded random numbers and series. Neighbouring seeds give unrelated ones. */
public final class Draws {
  private final UniformRandomProvider random;
  private final NormalizedGaussianSampler normal;

  public Draws(long seed) {
    random = new SplitMix64(seed);
    normal = ZigguratSampler.NormalizedGaussian.of(random);
  }

  /** Calls {@code value} once for each step, in order. */
  static double[] series(int length, IntToDoubleFunction value) {
    double[] y = new double[length];
    for (int t = 0; t < length; t++) {
      y[t] = value.applyAsDouble(t);
    }
    return y;
  }

  public double gaussian(double mean, double deviation) {
    return mean + deviation * normal.sample();
  }

  public double studentT(double degreesOfFreedom) {
    return TSampler.of(random, degreesOfFreedom).sample();
  }

  public double poisson(double rate) {
    return rate == 0 ? 0 : PoissonSampler.of(random, rate).sample();
  }

  public double uniform(double from, double to) {
    return random.nextDouble(from, to);
  }

  public boolean chance(double probability) {
    return random.nextDouble() < probability;
  }

  /** An AR(1) series from zero: white noise at a persistence of 0, a random walk at 1. */
  public double[] autoregression(int length, double persistence, double deviation) {
    double[] y = new double[length];
    for (int t = 0; t < length; t++) {
      y[t] = gaussian(t == 0 ? 0 : persistence * y[t - 1], deviation);
    }
    return y;
  }
}
