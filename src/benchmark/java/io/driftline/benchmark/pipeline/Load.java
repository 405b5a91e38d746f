package io.driftline.benchmark.pipeline;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntSupplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.RejectionInversionZipfSampler;

/** How many keys there are, and how events fall on them. */
public record Load(String name, int keys, boolean zipf) implements Serializable {
  static final Load[] STANDARD = {
    new Load("10k", 10_000, false),
    new Load("1m-uniform", 1_000_000, false),
    new Load("1m-zipf", 1_000_000, true)
  };

  static Load named(String name) {
    return Arrays.stream(STANDARD).filter(load -> load.name.equals(name)).findFirst().orElseThrow();
  }

  /** Draws from 0 to {@code share} - 1. Zipf's exponent is 1. */
  IntSupplier sampler(int share, UniformRandomProvider random) {
    if (!zipf) {
      return () -> random.nextInt(share);
    }
    var ranks = RejectionInversionZipfSampler.of(random, share, 1);
    return () -> ranks.sample() - 1;
  }
}
