package io.driftline.filter;

import java.util.Arrays;

/**
 * What a linear system does over any elapsed time Δ, found by doubling in O(log Δ) and kept for the
 * next call with the same Δ. Serves one thread.
 */
public final class Discretisation {
  private static final int SERIES_TERMS = 17;

  private final int size;
  private final double[] matrix;
  private final double[] unitNoise;
  private final boolean continuous;
  private final double norm;
  private final Stretch total;
  private final Stretch single;
  private final double[] product;
  private final double[] term;
  private final double[] noiseTerm;
  private double elapsed = Double.NaN;

  private record Stretch(double[] transition, double[] noise, double[] response) {
    Stretch(int n) {
      this(new double[n * n], new double[n * n], new double[n * n]);
    }
  }

  /**
   * Describes the system.
   *
   * @param matrix G for one step; if time is continuous, the generator A of G(Δ) = exp(AΔ)
   */
  public Discretisation(double[] matrix, Covariance noise, boolean continuous) {
    size = noise.size();
    this.matrix = matrix.clone();
    this.continuous = continuous;
    unitNoise = noise.dense();
    norm = Math.sqrt(Arrays.stream(matrix).map(entry -> entry * entry).sum());
    total = new Stretch(size);
    single = new Stretch(size);
    product = new double[size * size];
    term = new double[size * size];
    noiseTerm = new double[size * size];
    System.arraycopy(matrix, 0, single.transition, 0, size * size);
    System.arraycopy(unitNoise, 0, single.noise, 0, size * size);
    Matrices.setIdentity(single.response, size, 1);
  }

  /** Sets Δ, which is rounded to whole steps unless time is continuous. */
  public void elapse(double steps) {
    if (steps != elapsed) {
      elapsed = steps;
      if (continuous) {
        integrate(steps);
      } else {
        repeat(Math.round(steps));
      }
    }
  }

  /** G(Δ). */
  public double[] transition() {
    return total.transition;
  }

  /** W(Δ), the sum or integral of G(s) W G(s)'. */
  public double[] noise() {
    return total.noise;
  }

  /** The sum or integral of G(s): the effect of an input that stays the same throughout. */
  public double[] response() {
    return total.response;
  }

  private void repeat(long steps) {
    Matrices.setIdentity(total.transition, size, 1);
    Arrays.fill(total.noise, 0);
    Arrays.fill(total.response, 0);
    for (long bit = Long.highestOneBit(steps); bit > 0; bit >>= 1) {
      extend(total);
      if ((steps & bit) != 0) {
        extend(single);
      }
    }
  }

  // A Taylor series over a time short enough for it to converge at once, then doublings.
  private void integrate(double steps) {
    int doublings = Math.max(0, Math.getExponent(norm * steps) + 2);
    double time = Math.scalb(steps, -doublings);
    Matrices.setIdentity(total.transition, size, 1);
    Matrices.setIdentity(total.response, size, time);
    Matrices.setIdentity(term, size, 1);
    for (int i = 0; i < term.length; i++) {
      noiseTerm[i] = time * unitNoise[i];
      total.noise[i] = noiseTerm[i];
    }
    int order = 1;
    while (order < SERIES_TERMS && addTerm(order, time)) {
      order++;
    }
    for (int i = 0; i < doublings; i++) {
      extend(total);
    }
  }

  private boolean addTerm(int order, double time) {
    double magnitude = 0;
    double share = time / order;
    double nextShare = time / (order + 1);
    Matrices.multiply(matrix, term, size, product);
    for (int i = 0; i < term.length; i++) {
      term[i] = product[i] * share;
      total.transition[i] += term[i];
      total.response[i] += term[i] * nextShare;
      magnitude += Math.abs(term[i]);
    }
    Matrices.multiply(matrix, noiseTerm, size, product);
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        noiseTerm[i * size + j] = (product[i * size + j] + product[j * size + i]) * nextShare;
        total.noise[i * size + j] += noiseTerm[i * size + j];
        magnitude += Math.abs(noiseTerm[i * size + j]);
      }
    }
    return magnitude > 0;
  }

  // All stretches are powers of one matrix, so their order does not matter.
  private void extend(Stretch more) {
    Matrices.multiply(total.transition, more.noise, size, product);
    Matrices.addTimesTransposed(product, total.transition, size, total.noise);
    Matrices.multiply(total.transition, more.response, size, product);
    for (int i = 0; i < product.length; i++) {
      total.response[i] += product[i];
    }
    Matrices.multiply(total.transition, more.transition, size, product);
    System.arraycopy(product, 0, total.transition, 0, product.length);
  }
}
