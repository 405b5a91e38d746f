package io.driftline.bandit;

/**
 * The joint Gaussian belief about the signals of the arms on offer. Only the entries that bear on
 * the reward are present; entry e of arm a has the index {@code a * entries + e}.
 */
interface ArmSignals {
  int arms();

  double mean(int index);

  /** Computed on demand, since most policies need few of them. */
  double covariance(int first, int second);
}
