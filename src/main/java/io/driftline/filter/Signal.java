package io.driftline.filter;

/**
 * The signal λ = X'θ before and after one observation: all that a family sees of the state. A
 * reusable buffer; matrices are full and stored by rows.
 */
public final class Signal {
  /** The number of entries. */
  public final int size;

  /** The prior mean f, offsets included. */
  public final double[] mean;

  /** The prior covariance Q, which may be singular or zero. */
  public final double[] covariance;

  /** The posterior mean f*. */
  public final double[] updatedMean;

  /** The posterior covariance Q*, before {@link #scale}. */
  public final double[] updatedCovariance;

  /** Multiplies the state's whole covariance after the update; 1 unless a variance is learnt. */
  public double scale = 1;

  public Signal(int size) {
    this.size = size;
    mean = new double[size];
    covariance = new double[size * size];
    updatedMean = new double[size];
    updatedCovariance = new double[size * size];
  }
}
