package io.driftline.benchmark.defaults;

/** The result of one job on one load. */
interface Measured {
  /** Comparable between jobs on the same kind of input; more is better. */
  double speed();

  /** Whether the job was stopped before it ended, or before it had seen every key. */
  boolean wasCutShort();
}
