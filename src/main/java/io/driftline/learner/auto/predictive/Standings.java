package io.driftline.learner.auto.predictive;

import io.driftline.learner.Precision;
import io.driftline.learner.SlotAllocator;

/** The weights of rivals: a prior, times a record of their likelihoods that fades back to it. */
public final class Standings {
  // No rival falls so far behind that it cannot come back when the series changes.
  private static final double LARGEST_DEFICIT = 16;
  // One event costs at most this, because the widest rival explains any spike best.
  private static final double LARGEST_LOSS = 5;

  /** The weights, which sum to one, after {@link #weigh}. */
  public final double[] shares;

  /** Each rival's log likelihood, for {@link #reward}; NaN for one that took no part. */
  public final double[] scores;

  private final double memory;
  private final double power;
  private final int records;

  public Standings(String name, int rivals, double forgetting, double power, SlotAllocator slots) {

    memory = 1 - forgetting;
    this.power = power;
    shares = new double[rivals];
    scores = new double[rivals];
    records = slots.take(name, rivals, Precision.FLOAT);
  }

  /** Reads the weights, given the logs of the priors. */
  public void weigh(double[] state, double[] priors) {
    for (int i = 0; i < shares.length; i++) {
      shares[i] = Math.exp(priors[i] + state[records + i]);
    }
    normalise();
  }

  /** Goes on from another model's log weights. */
  public void resume(double[] state, double[] logWeights) {
    for (int i = 0; i < logWeights.length; i++) {
      state[records + i] = (float) Math.max(-LARGEST_LOSS, logWeights[i]);
    }
  }

  void normalise() {
    double total = 0;
    for (double share : shares) {
      total += share;
    }
    double factor = 1 / total;
    for (int i = 0; i < shares.length; i++) {
      shares[i] *= factor;
    }
  }

  /** Adds the {@link #scores} of an event that counts this much. */
  public void reward(double[] state, double weight) {
    double best = Double.NEGATIVE_INFINITY;
    for (double score : scores) {
      best = score > best ? score : best;
    }
    double leader = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < scores.length; i++) {
      if (!Double.isNaN(scores[i])) {
        double loss = best - scores[i] < LARGEST_LOSS ? best - scores[i] : LARGEST_LOSS;
        state[records + i] = memory * state[records + i] - power * weight * loss;
        leader = state[records + i] > leader ? state[records + i] : leader;
      }
    }
    for (int i = 0; i < scores.length; i++) {
      if (!Double.isNaN(scores[i])) {
        double behind = state[records + i] - leader;
        state[records + i] = (float) (behind > -LARGEST_DEFICIT ? behind : -LARGEST_DEFICIT);
      }
    }
  }
}
