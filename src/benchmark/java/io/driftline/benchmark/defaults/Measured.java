package io.driftline.benchmark.defaults;

/** The result of one job on one load. */
interface Measured {
  /** Comparable between jobs on the same kind of input; more is better. */
  double speed();
}
