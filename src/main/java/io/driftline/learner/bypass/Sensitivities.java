package io.driftline.learner.bypass;

import io.driftline.filter.Packed;
import io.driftline.learner.SlotAllocator;

/**
 * How the coefficients would differ had the drift or ε been larger all along: the paper's ψ and S,
 * taken with respect to the logarithm of each.
 */
final class Sensitivities {
  private final int size;
  private final int byDrift;
  private final int byEpsilon;
  private final double[] gain;
  private final double[] cross;

  Sensitivities(int size, SlotAllocator slots) {
    this.size = size;
    byDrift = slots.take("sensitivity to the drift", Packed.length(size));
    byEpsilon = slots.take("sensitivity to epsilon", size);
    gain = new double[size];
    cross = new double[size];
  }

  /** The derivative of the prediction at z by the log drift. */
  double toDrift(double[] state, double[] z) {
    return dot(state, byDrift, z);
  }

  /** The derivative of the prediction at z by log ε. */
  double toEpsilon(double[] state, double[] z) {
    return dot(state, byEpsilon, z);
  }

  /** Differentiates the Kalman update that is about to be made. */
  void update(double[] state, double[] z, Innovation event, double offsetSlope) {
    double added = event.drift * event.elapsed;
    double total = event.signalVariance() + event.noise / event.trust;
    multiply(state, 0, added, z, gain);
    multiply(state, byDrift, added, z, cross);
    double spread = dot(cross, 0, z);
    double pull = (event.error - event.offset) / total;
    double driftEffect = toDrift(state, z);
    double epsilonEffect = toEpsilon(state, z) + offsetSlope;
    for (int i = 0; i < size; i++) {
      gain[i] /= total;
      state[byDrift + i] += (cross[i] - gain[i] * spread) * pull - gain[i] * driftEffect;
      state[byEpsilon + i] -= gain[i] * epsilonEffect;
      int row = byDrift + Packed.row(size, i);
      for (int j = 0; j <= i; j++) {
        state[row + j] += gain[i] * (spread * gain[j] - cross[j]) - cross[i] * gain[j];
      }
      state[row + i] += added;
    }
  }

  /** (M + added·I) z, for the matrix M of the packed Gaussian that starts at {@code at}. */
  private void multiply(double[] state, int at, double added, double[] z, double[] product) {
    for (int i = 0; i < size; i++) {
      product[i] = added * z[i];
      for (int j = 0; j < size; j++) {
        product[i] += state[at + Packed.index(size, i, j)] * z[j];
      }
    }
  }

  private double dot(double[] numbers, int at, double[] z) {
    double sum = 0;
    for (int i = 0; i < size; i++) {
      sum += numbers[at + i] * z[i];
    }
    return sum;
  }
}
