package io.driftline.learner.bypass;

import io.driftline.filter.Packed;
import io.driftline.learner.SlotAllocator;

/**
 * Centres and scales the regressors by their running means and deviations; without an intercept it
 * only scales them. The state must start with the Gaussian of the standardised coefficients.
 */
final class Standardiser {
  // A slope that the data have not pinned down is not carried far past the range it was learnt on.
  private static final double FREE_STRETCH = 2;
  // A spike would flatten its regressor for good, so far values count in full only once they last.
  private static final double FAR = 10;
  private static final double LASTING = 5;

  private final int size;
  private final int first;
  private final int count;
  private final int means;
  private final int deviations;
  private final int farRuns;

  Standardiser(int size, boolean intercept, SlotAllocator slots) {
    this.size = size;
    first = intercept ? 1 : 0;
    count = slots.take("regressors seen", 1);
    means = slots.take("means of the regressors", size);
    deviations = slots.take("deviations of the regressors", size);
    farRuns = slots.take("far values in a row", size);
  }

  /** Takes in one more x, and restates the coefficients so that the fitted line stays put. */
  void absorb(double[] state, double[] x, double unit) {
    double n = ++state[count];
    for (int j = first; j < size; j++) {
      double distance = x[j] - state[means + j];
      double before = state[deviations + j];
      boolean far = n > LASTING && before > 0 && Math.abs(distance) > FAR * before;
      state[farRuns + j] = far ? state[farRuns + j] + 1 : 0;
      if (far && state[farRuns + j] < LASTING) {
        distance = Math.copySign(FAR * before, distance);
      }
      double move = first > 0 ? distance / n : 0;
      double after = Math.sqrt((before * before * (n - 1) + distance * (distance - move)) / n);
      state[means + j] += move;
      state[deviations + j] = after;
      if (before > 0 && after > 0 && state[j] != 0) {
        double evidence = state[j] * state[j] / (unit * unit * state[Packed.index(size, j, j)]);
        state[j] *= Math.min(after / before, Math.max(FREE_STRETCH, evidence));
        state[0] += state[j] * move / after;
      }
    }
  }

  /** Writes the standardised regressors; the intercept's is 1. */
  void standardise(double[] state, double[] x, double[] z) {
    z[0] = 1;
    for (int j = first; j < size; j++) {
      z[j] = (x[j] - state[means + j]) * perUnit(state, j);
    }
  }

  /** What turns a standardised slope into a plain one; 0 if the regressor has never varied. */
  double perUnit(double[] state, int j) {
    return state[deviations + j] > 0 ? 1 / state[deviations + j] : 0;
  }
}
