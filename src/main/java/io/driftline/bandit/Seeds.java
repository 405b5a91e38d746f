package io.driftline.bandit;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.XoRoShiRo128PlusPlus;

/**
 * The random numbers of one request. They depend on nothing but the seed, key and id, so that a
 * replay decides alike; a change here would change the decisions of a job resumed on a new version.
 */
final class Seeds {
  private static final long GOLDEN_RATIO = 0x9e3779b97f4a7c15L;

  private Seeds() {}

  static UniformRandomProvider forRequest(long seed, String key, String id) {
    long hash = absorb(absorb(mix(seed), key), id);
    return new XoRoShiRo128PlusPlus(hash, mix(hash));
  }

  private static long absorb(long start, String text) {
    long hash = mix(start ^ text.length());
    for (int i = 0; i < text.length(); i++) {
      hash = mix(hash ^ text.charAt(i));
    }
    return hash;
  }

  /** One step of SplitMix64. */
  private static long mix(long value) {
    long z = value + GOLDEN_RATIO;
    z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
