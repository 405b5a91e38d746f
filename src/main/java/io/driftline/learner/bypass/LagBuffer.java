package io.driftline.learner.bypass;

import io.driftline.learner.SlotAllocator;

/**
 * The latest responses, newest first, with the covariance of those that were never seen and have
 * their expectation in their place. That covariance is what widens an iterated forecast.
 */
final class LagBuffer {
  private final int count;
  private final int values;
  private final int covariance;
  private final double[] cross;

  LagBuffer(int count, SlotAllocator slots) {
    this.count = count;
    values = slots.take("lags", count);
    covariance = slots.take("covariance of the lags", count * count);
    cross = new double[count];
  }

  double get(double[] state, int lag) {
    return state[values + lag];
  }

  /** Lets a key's first response stand for those before it. */
  void fill(double[] state, double y) {
    for (int i = 0; i < count; i++) {
      state[values + i] = y;
    }
  }

  /** The variance that unseen lags give a prediction with these slopes. */
  double variance(double[] state, double[] slopes) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
      cross[i] = 0;
      for (int j = 0; j < count; j++) {
        cross[i] += state[covariance + i * count + j] * slopes[j];
      }
      sum += slopes[i] * cross[i];
    }
    return Math.max(0, sum);
  }

  /** Adds a response that was seen. */
  void push(double[] state, double y) {
    push(state, y, 0);
  }

  /** Adds a response; if it is only expected, {@link #variance} must just have been called. */
  void push(double[] state, double y, double variance) {
    for (int i = count - 1; i > 0; i--) {
      state[values + i] = state[values + i - 1];
      int row = covariance + i * count;
      System.arraycopy(state, row - count, state, row + 1, count - 1);
    }
    for (int i = 1; i < count; i++) {
      state[covariance + i] = variance > 0 ? cross[i - 1] : 0;
      state[covariance + i * count] = state[covariance + i];
    }
    if (count > 0) {
      state[values] = y;
      state[covariance] = variance;
    }
  }
}
