package io.driftline.learner.bank;

import java.io.Serializable;

/**
 * The weights of competing predictors, from their discounted predictive likelihood. A key's state
 * holds their logarithms, which start at zero.
 *
 * @param at where the log weights are in the state
 * @param memory the share of past evidence that survives each event
 */
public record ModelWeights(int at, int size, double memory) implements Serializable {
  // No predictor falls so far behind that it cannot come back when the series changes.
  private static final double MAX_DEFICIT = 25;

  /** Writes the weights, which sum to one. */
  public void read(double[] state, double[] weights) {
    double sum = 0;
    for (int i = 0; i < size; i++) {
      weights[i] = Math.exp(state[at + i]);
      sum += weights[i];
    }
    for (int i = 0; i < size; i++) {
      weights[i] /= sum;
    }
  }

  /** Adds one event's log likelihoods, raised to {@code power}. NaN counts as the worst. */
  public void reward(double[] state, double[] logLikelihoods, double power) {
    double best = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < size; i++) {
      if (logLikelihoods[i] > best) {
        best = logLikelihoods[i];
      }
    }
    if (!Double.isFinite(best)) {
      return;
    }
    double leader = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < size; i++) {
      double loss = best - logLikelihoods[i];
      state[at + i] = memory * state[at + i] - power * (loss < MAX_DEFICIT ? loss : MAX_DEFICIT);
      leader = Math.max(leader, state[at + i]);
    }
    for (int i = 0; i < size; i++) {
      state[at + i] = Math.max(state[at + i] - leader, -MAX_DEFICIT);
    }
  }
}
