package io.driftline.benchmark.bandit;

/** A policy in one run of a {@link Problem}. Each choice is followed by its reward. */
interface Agent extends AutoCloseable {
  int choose(double[] context);

  void learn(double[] context, int arm, double reward);

  @Override
  default void close() {}
}
