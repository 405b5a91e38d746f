package io.driftline.bandit;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** Many draws of a zero-mean Gaussian vector whose covariance may be singular. A workspace. */
final class GaussianDraws {
  private static final double RANK_TOLERANCE = 1e-10;

  /** The entries of a covariance matrix. */
  @FunctionalInterface
  interface Covariance {
    double at(int row, int column);
  }

  private final int count;
  private final double[] normals;
  private double[][] draws = new double[0][];

  GaussianDraws(int count) {
    this.count = count;
    normals = new double[count];
  }

  /**
   * Returns a row of draws for each of {@code size} variables, good until the next call. Cholesky's
   * columns are used as they are found, and those with no variance left are never computed.
   */
  double[][] draw(int size, Covariance covariance, UniformRandomProvider random) {
    clear(size);
    ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
    double[][] factor = new double[size][];
    int rank = 0;
    for (int pivot = 0; pivot < size; pivot++) {
      double variance = covariance.at(pivot, pivot);
      double left = variance - product(factor, rank, pivot, pivot);
      if (left > 0 && left > RANK_TOLERANCE * variance) {
        double[] column = new double[size];
        column[pivot] = Math.sqrt(left);
        for (int row = pivot + 1; row < size; row++) {
          column[row] =
              (covariance.at(row, pivot) - product(factor, rank, row, pivot)) / column[pivot];
        }
        factor[rank++] = column;
        for (int i = 0; i < count; i++) {
          normals[i] = normal.sample();
        }
        for (int row = pivot; row < size; row++) {
          add(column[row], normals, draws[row]);
        }
      }
    }
    return draws;
  }

  private void clear(int size) {
    if (draws.length < size) {
      draws = new double[size][count];
    }
    for (int row = 0; row < size; row++) {
      Arrays.fill(draws[row], 0);
    }
  }

  private static double product(double[][] factor, int rank, int row, int column) {
    double sum = 0;
    for (int i = 0; i < rank; i++) {
      sum += factor[i][row] * factor[i][column];
    }
    return sum;
  }

  private static void add(double weight, double[] from, double[] to) {
    for (int i = 0; i < to.length; i++) {
      to[i] += weight * from[i];
    }
  }
}
