package io.driftline.testing;

import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.PoissonDistribution;

/**
 * Independent draws around a constant mean.
 *
 * @param deviation their standard deviation
 */
public record Noise(Kind kind, double mean, double deviation) {
  /** The distribution of the draws. */
  public enum Kind {
    GAUSSIAN,
    POISSON,
    NEGATIVE_BINOMIAL
  }

  public static Noise gaussian(double mean, double deviation) {
    return new Noise(Kind.GAUSSIAN, mean, deviation);
  }

  public static Noise poisson(double mean) {
    return new Noise(Kind.POISSON, mean, Math.sqrt(mean));
  }

  /** Counts with the variance mean + mean² / size. */
  public static Noise overdispersed(double mean, double size) {
    return new Noise(Kind.NEGATIVE_BINOMIAL, mean, Math.sqrt(mean + mean * mean / size));
  }

  public double[] draw(int count, long seed) {
    return DoubleStream.generate(sampler(new SplitMix64(seed))).limit(count).toArray();
  }

  /** Draws that are raised from {@code at} on by ten standard deviations, rounded for counts. */
  public double[] drawWithJump(int count, int at, long seed) {
    double[] y = draw(count, seed);
    for (int i = at; i < count; i++) {
      y[i] += kind == Kind.GAUSSIAN ? 10 * deviation : Math.ceil(10 * deviation);
    }
    return y;
  }

  private DoubleSupplier sampler(UniformRandomProvider random) {
    return switch (kind) {
      case GAUSSIAN -> NormalDistribution.of(mean, deviation).createSampler(random)::sample;
      case POISSON -> PoissonDistribution.of(mean).createSampler(random)::sample;
      case NEGATIVE_BINOMIAL -> {
        double size = mean * mean / (deviation * deviation - mean);
        DoubleSupplier rate = GammaDistribution.of(size, mean / size).createSampler(random)::sample;
        yield () ->
            PoissonDistribution.of(rate.getAsDouble() + 1e-12).createSampler(random).sample();
      }
    };
  }
}
