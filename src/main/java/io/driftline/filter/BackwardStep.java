package io.driftline.filter;

/**
 * One step of the Rauch-Tung-Striebel smoother. It needs no G: the caller advances the first half
 * of a {@link #duplicate}d state, which yields the joint distribution of the two times.
 */
public final class BackwardStep {
  private final int size;
  private final VectorUpdate vectorUpdate;
  private final Signal later;

  public BackwardStep(int size) {
    this.size = size;
    vectorUpdate = new VectorUpdate(size, size);
    later = new Signal(size);
  }

  /** Writes the Gaussian of 2k coefficients whose halves are both the state's. */
  public void duplicate(double[] state, double[] joint) {
    for (int i = 0; i < 2 * size; i++) {
      joint[i] = state[i % size];
      for (int j = 0; j <= i; j++) {
        joint[Packed.index(2 * size, i, j)] = state[Packed.index(size, i % size, j % size)];
      }
    }
  }

  /**
   * Smooths a filtered state, given the joint and the smoothed state of the later time.
   *
   * @param scale multiplies the filtered covariances, to bring them to the units of {@code next}
   */
  public void smooth(double[] state, double[] joint, double[] next, double scale) {
    for (int i = 0; i < size; i++) {
      later.mean[i] = joint[i];
      later.updatedMean[i] = next[i];
      for (int j = 0; j < size; j++) {
        later.covariance[i * size + j] = scale * joint[Packed.index(2 * size, i, j)];
        later.updatedCovariance[i * size + j] = next[Packed.index(size, i, j)];
        vectorUpdate.cross[i * size + j] = scale * joint[Packed.index(2 * size, i, size + j)];
      }
    }
    for (int i = size; i < Packed.length(size); i++) {
      state[i] *= scale;
    }
    if (vectorUpdate.prepare(later)) {
      vectorUpdate.apply(state);
    }
  }
}
