package io.driftline.bandit;

/** Chooses the arm with the highest upper confidence bound; of equals, the first. */
final class UpperBound {
  private static final double PROBE = 1e-5;

  private UpperBound() {}

  static int choose(ArmSignals signals, Payoff payoff, double deviations) {
    int winner = 0;
    double best = Double.NEGATIVE_INFINITY;
    for (int arm = 0; arm < signals.arms(); arm++) {
      double bound =
          payoff.direction() == 0
              ? rewardBound(signals, payoff, arm, deviations)
              : payoff.direction() * signals.mean(arm)
                  + deviations * Math.sqrt(Math.max(0, signals.covariance(arm, arm)));
      if (bound > best) {
        best = bound;
        winner = arm;
      }
    }
    return winner;
  }

  /** The reward at f + z·Qg / √(g'Qg), where its tangent g is highest on the ellipsoid. */
  private static double rewardBound(ArmSignals signals, Payoff payoff, int arm, double deviations) {
    int entries = payoff.entries();
    int first = arm * entries;
    double[] signal = new double[entries];
    for (int e = 0; e < entries; e++) {
      signal[e] = signals.mean(first + e);
    }
    double[] gradient = gradient(payoff, signal);
    double[] step = new double[entries];
    double variance = 0;
    for (int e = 0; e < entries; e++) {
      for (int other = 0; other < entries; other++) {
        step[e] += signals.covariance(first + e, first + other) * gradient[other];
      }
      variance += gradient[e] * step[e];
    }
    for (int e = 0; variance > 0 && e < entries; e++) {
      signal[e] += deviations * step[e] / Math.sqrt(variance);
    }
    return payoff.of(signal);
  }

  private static double[] gradient(Payoff payoff, double[] signal) {
    double[] gradient = new double[signal.length];
    for (int e = 0; e < signal.length; e++) {
      double centre = signal[e];
      double step = PROBE * Math.max(1, Math.abs(centre));
      signal[e] = centre + step;
      double above = payoff.of(signal);
      signal[e] = centre - step;
      gradient[e] = (above - payoff.of(signal)) / (2 * step);
      signal[e] = centre;
    }
    return gradient;
  }
}
