package io.driftline.bandit;

/** The expected reward as a function of one arm's signal. */
interface Payoff {
  /** The number of entries of the signal that bear on the reward. */
  int entries();

  /** 1 or -1 if the reward only rises or only falls with a single entry; otherwise 0. */
  int direction();

  double of(double[] signal);
}
