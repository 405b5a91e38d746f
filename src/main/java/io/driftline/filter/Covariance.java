package io.driftline.filter;

import java.io.Serializable;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.jspecify.annotations.Nullable;

/** A symmetric positive semi-definite matrix, such as a noise or a prior's variance. Immutable. */
public final class Covariance implements Serializable {
  private static final long serialVersionUID = 1;
  private static final double ROUNDING = 1e-9;

  final double[] diagonal;
  final double @Nullable [] full;

  private Covariance(double[] diagonal, double @Nullable [] full) {
    for (double variance : diagonal) {
      if (!(variance >= 0 && Double.isFinite(variance))) {
        throw new IllegalArgumentException("a variance must be zero or more, but is " + variance);
      }
    }
    this.diagonal = diagonal;
    this.full = full;
  }

  public static Covariance diagonal(double... variances) {
    return new Covariance(variances.clone(), null);
  }

  public static Covariance of(double[][] rows) {
    int n = rows.length;
    double[] full = Matrices.flatten(rows, n, n);
    double[] diagonal = new double[n];
    Arrays.setAll(diagonal, i -> rows[i][i]);
    Covariance covariance = new Covariance(diagonal, full);
    covariance.checkSemiDefinite();
    return covariance;
  }

  public int size() {
    return diagonal.length;
  }

  public double get(int i, int j) {
    return full != null ? full[i * size() + j] : i == j ? diagonal[i] : 0;
  }

  public boolean isDiagonal() {
    return full == null;
  }

  public boolean isZero() {
    return Arrays.stream(diagonal).allMatch(variance -> variance == 0);
  }

  /** All entries, by rows. */
  public double[] dense() {
    double[] dense = new double[size() * size()];
    Arrays.setAll(dense, at -> get(at / size(), at % size()));
    return dense;
  }

  // Judged as a correlation matrix, so that the coefficients' units do not matter.
  private void checkSemiDefinite() {
    DMatrixRMaj correlation = new DMatrixRMaj(size(), size());
    boolean valid = true;
    for (int i = 0; i < size(); i++) {
      for (int j = 0; j < size(); j++) {
        double bound = Math.sqrt(diagonal[i]) * Math.sqrt(diagonal[j]);
        if (Math.abs(get(i, j) - get(j, i)) > ROUNDING * Math.abs(get(i, j))) {
          throw new IllegalArgumentException("a covariance matrix must be symmetric");
        }
        valid &= Math.abs(get(i, j)) <= bound * (1 + ROUNDING);
        correlation.set(i, j, bound > 0 ? get(i, j) / bound : 0);
      }
    }
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(size(), false, true);
    valid = valid && eigen.decompose(correlation);
    for (int i = 0; valid && i < size(); i++) {
      valid = eigen.getEigenvalue(i).real >= -ROUNDING;
    }
    if (!valid) {
      throw new IllegalArgumentException("a covariance matrix must be positive semi-definite");
    }
  }
}
