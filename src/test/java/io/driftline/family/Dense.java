package io.driftline.family;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** A distribution over one or two signals, held on a dense grid for brute-force integrals. */
record Dense(List<double[]> points, List<Double> masses) {
  /** The normal prior, without the signals that are not above {@code floor}. */
  static Dense normal(double[] mean, double[] covariance, double floor) {
    double first = Math.sqrt(covariance[0]);
    double from = Math.max(-8.5, (floor - mean[0]) / first);
    int steps = mean.length == 1 ? 4000 : (int) (60 + 260 * first);
    Dense grid = new Dense(new ArrayList<>(), new ArrayList<>());
    for (int i = 0; i < steps; i++) {
      double u = from + (8.5 - from) * (i + 0.5) / steps;
      if (mean.length == 1) {
        grid.add(Math.exp(-u * u / 2), mean[0] + first * u);
        continue;
      }
      double shared = covariance[1] / first;
      double own = Math.sqrt(Math.max(covariance[3] - shared * shared, 0));
      for (int j = 0; j < steps; j++) {
        double v = -8.5 + 17 * (j + 0.5) / steps;
        grid.add(
            Math.exp(-(u * u + v * v) / 2), mean[0] + first * u, mean[1] + shared * u + own * v);
      }
    }
    return grid;
  }

  void add(double mass, double... point) {
    if (mass > 1e-18) {
      points.add(point);
      masses.add(mass);
    }
  }

  double average(ToDoubleFunction<double[]> function) {
    double sum = 0;
    double total = 0;
    for (int i = 0; i < points.size(); i++) {
      sum += masses.get(i) * function.applyAsDouble(points.get(i));
      total += masses.get(i);
    }
    return sum / total;
  }

  Dense times(ToDoubleFunction<double[]> logLikelihood) {
    List<Double> products = new ArrayList<>();
    for (int i = 0; i < points.size(); i++) {
      products.add(masses.get(i) * Math.exp(logLikelihood.applyAsDouble(points.get(i))));
    }
    return new Dense(points, products);
  }

  double mean(int entry) {
    return average(at -> at[entry]);
  }

  double covariance(int row, int column) {
    double first = mean(row);
    double second = mean(column);
    return average(at -> (at[row] - first) * (at[column] - second));
  }
}
