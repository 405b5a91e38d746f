package io.driftline.bandit;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Thompson sampling on the arms' signals, which have the distribution that drawing the coefficients
 * would give them. A workspace; a lottery is good until the next one is asked for.
 */
final class Thompson {
  private static final double TOLERANCE = 1e-9;

  private final Payoff payoff;
  private final double scale;
  private final boolean joint;
  private final GaussianDraws gaussian;
  private final double[] signal;
  private final double[] best;
  private final int[] winners;

  Thompson(Policy policy, Payoff payoff) {
    this.payoff = payoff;
    scale = policy.exploration();
    joint = policy.kind() == Policy.Kind.THOMPSON;
    // Each draw also serves with its sign turned.
    gaussian = new GaussianDraws(policy.draws() / 2);
    signal = new double[payoff.entries()];
    best = new double[policy.draws()];
    winners = new int[policy.draws()];
  }

  ArmDistribution lottery(ArmSignals signals, UniformRandomProvider random) {
    if (payoff.direction() == 0) {
      return byReward(signals, random);
    }
    double[] mean = new double[signals.arms()];
    double[] variance = new double[mean.length];
    for (int arm = 0; arm < mean.length; arm++) {
      mean[arm] = payoff.direction() * signals.mean(arm);
      variance[arm] = signals.covariance(arm, arm);
    }
    return joint ? byLead(signals, mean, variance, random) : race(mean, variance);
  }

  /** Only differences decide, so each arm is measured from the one with the best mean. */
  private ArmDistribution byLead(
      ArmSignals signals, double[] mean, double[] variance, UniformRandomProvider random) {
    int leader = 0;
    for (int arm = 1; arm < mean.length; arm++) {
      leader = mean[arm] > mean[leader] ? arm : leader;
    }
    int[] rivals = new int[mean.length];
    double[] gap = new double[mean.length];
    double[] withLeader = new double[mean.length];
    rivals[0] = leader;
    int count = 1;
    for (int arm = 0; arm < mean.length; arm++) {
      if (arm != leader) {
        withLeader[arm] = signals.covariance(arm, leader);
        double spread = deviation(variance[arm] + variance[leader] - 2 * withLeader[arm]);
        if (mean[leader] - mean[arm] <= NormalArgmax.REACH * spread) {
          gap[count] = mean[arm] - mean[leader];
          rivals[count++] = arm;
        }
      }
    }
    if (count == 1) {
      return new ArmDistribution.Certain(leader);
    }
    double[][] covariance = new double[count][count];
    for (int i = 1; i < count; i++) {
      for (int j = 1; j <= i; j++) {
        double own = i == j ? variance[rivals[i]] : signals.covariance(rivals[i], rivals[j]);
        covariance[i][j] = own - withLeader[rivals[i]] - withLeader[rivals[j]] + variance[leader];
      }
    }
    return new ArmDistribution.Among(
        Arrays.copyOf(rivals, count), byGap(Arrays.copyOf(gap, count), covariance, random));
  }

  /**
   * Gaps that all have one covariance c are those of independent arms, the leader's variance being
   * c. That holds for independent arms, for any two, and for most sets of three.
   */
  private ArmDistribution byGap(double[] gap, double[][] covariance, UniformRandomProvider random) {
    double common = gap.length > 2 ? covariance[2][1] : 0;
    double[] variance = new double[gap.length];
    variance[0] = common;
    boolean independent = true;
    for (int i = 1; i < gap.length && independent; i++) {
      double tolerance = TOLERANCE * covariance[i][i];
      variance[i] = covariance[i][i] - common;
      independent = common >= -tolerance && variance[i] >= -tolerance;
      for (int j = 1; j < i; j++) {
        independent &= Math.abs(covariance[i][j] - common) <= tolerance;
      }
    }
    if (independent) {
      return race(gap, variance);
    }
    double[][] draws = gaussian.draw(gap.length, (i, j) -> covariance[i][j], random);
    startCounting();
    int half = winners.length / 2;
    for (int arm = 0; arm < gap.length; arm++) {
      for (int i = 0; i < half; i++) {
        enter(i, arm, gap[arm] + scale * draws[arm][i]);
        enter(half + i, arm, gap[arm] - scale * draws[arm][i]);
      }
    }
    return new WinCounts(winners);
  }

  private ArmDistribution byReward(ArmSignals signals, UniformRandomProvider random) {
    int entries = signal.length;
    double[][] draws =
        joint ? gaussian.draw(signals.arms() * entries, signals::covariance, random) : null;
    startCounting();
    for (int arm = 0; arm < signals.arms(); arm++) {
      int first = arm * entries;
      if (draws != null) {
        enterRewards(signals, arm, draws, first);
      } else {
        GaussianDraws.Covariance own = (i, j) -> signals.covariance(first + i, first + j);
        enterRewards(signals, arm, gaussian.draw(entries, own, random), 0);
      }
    }
    return new WinCounts(winners);
  }

  private void enterRewards(ArmSignals signals, int arm, double[][] draws, int firstRow) {
    for (int i = 0; i < winners.length; i++) {
      double weight = i % 2 == 0 ? scale : -scale;
      for (int e = 0; e < signal.length; e++) {
        signal[e] = signals.mean(arm * signal.length + e) + weight * draws[firstRow + e][i / 2];
      }
      enter(i, arm, payoff.of(signal));
    }
  }

  private void startCounting() {
    Arrays.fill(best, Double.NEGATIVE_INFINITY);
    Arrays.fill(winners, 0);
  }

  private void enter(int draw, int arm, double value) {
    if (value > best[draw]) {
      best[draw] = value;
      winners[draw] = arm;
    }
  }

  private ArmDistribution race(double[] mean, double[] variance) {
    double[] deviation = new double[mean.length];
    Arrays.setAll(deviation, arm -> deviation(variance[arm]));
    return new NormalArgmax(mean, deviation);
  }

  private double deviation(double variance) {
    return variance > 0 ? scale * Math.sqrt(variance) : 0;
  }
}
