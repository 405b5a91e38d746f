package io.driftline.family.gaussian;

import io.driftline.family.Family;
import io.driftline.family.FamilyWorkspace;
import io.driftline.family.Observation;
import io.driftline.family.Outcome;
import io.driftline.family.Prediction;
import io.driftline.family.Signals;
import io.driftline.family.Support;
import io.driftline.family.Update;
import io.driftline.filter.Signal;
import io.driftline.math.Cholesky;
import io.driftline.math.SpecialFunctions;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * y ~ N(λ, covariance / weight), where any entries may be missing. Every update is the Kalman
 * filter's.
 *
 * @param covariance stored by rows
 */
public record MultivariateGaussian(List<String> signals, List<Double> covariance)
    implements Family {
  public static MultivariateGaussian of(List<String> names, double[][] covariance) {
    int size = names.size();
    String shape = "the covariance must have " + size + " rows of " + size + " numbers";
    if (size == 0 || covariance.length != size) {
      throw new IllegalArgumentException(shape);
    }
    List<Double> entries = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      if (covariance[i].length != size) {
        throw new IllegalArgumentException(shape);
      }
      for (int j = 0; j < size; j++) {
        entries.add(covariance[i][j]);
        if (j < i
            && !(Math.abs(covariance[i][j] - covariance[j][i])
                <= 1e-12 * Math.abs(covariance[i][j]))) {
          throw new IllegalArgumentException("the covariance must be symmetric");
        }
      }
    }
    if (new Cholesky(size).factor(unboxed(entries), 0) < size) {
      throw new IllegalArgumentException("the covariance must be positive definite");
    }
    return new MultivariateGaussian(List.copyOf(names), List.copyOf(entries));
  }

  private static double[] unboxed(List<Double> entries) {
    return entries.stream().mapToDouble(Double::doubleValue).toArray();
  }

  @Override
  public String meaning() {
    return "gaussian identity " + signals.size();
  }

  @Override
  public int responses() {
    return signals.size();
  }

  @Override
  public Set<Update> updates() {
    return EnumSet.allOf(Update.class);
  }

  @Override
  public @Nullable String validate(Observation observation) {
    return Support.REAL.validate(observation.y);
  }

  @Override
  public FamilyWorkspace newWorkspace(Update update) {
    return new Kalman(signals.size(), unboxed(covariance));
  }

  private static final class Kalman implements FamilyWorkspace {
    private final NormalPredictive normal = new NormalPredictive();
    private final int size;
    private final double[] noise;
    private final double[] total;
    private final Cholesky root;
    private final double[] error;
    private final double[] gains;

    Kalman(int size, double[] noise) {
      this.size = size;
      this.noise = noise;
      total = new double[size * size];
      root = new Cholesky(size);
      error = new double[size];
      gains = new double[size * size];
    }

    @Override
    public void predict(Signal signal, Observation seen, double[] state, int at, Prediction out) {
      for (int i = 0; i < size; i++) {
        double variance = Signals.variance(signal, i) + noise[i * (size + 1)] / seen.weight;
        normal.fill(out, i, seen.y[i], signal.mean[i], Math.sqrt(variance));
      }
      int present = whiten(signal, seen);
      double constant = root.logDeterminant() + present * SpecialFunctions.LOG_ROOT_TWO_PI;
      double logDensity = -0.5 * root.dot(error, 0, error, 0) - constant;
      out.logDensity = present == 0 ? Double.NaN : SpecialFunctions.bounded(logDensity);
    }

    @Override
    public Outcome update(Signal signal, Observation seen, double[] state, int at) {
      whiten(signal, seen);
      for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++) {
          gains[i * size + j] = Double.isNaN(seen.y[j]) ? 0 : signal.covariance[i * size + j];
        }
        root.solve(gains, i * size);
        signal.updatedMean[i] = signal.mean[i] + root.dot(gains, i, error, 0);
      }
      for (int i = 0; i < size * size; i++) {
        signal.updatedCovariance[i] =
            signal.covariance[i] - root.dot(gains, i / size, gains, i % size);
      }
      return Signals.check(signal);
    }

    /**
     * Factors the predictive covariance and divides the error by it. A missing entry becomes an
     * independent standard normal with no error, which changes nothing. Returns how many are
     * present.
     */
    private int whiten(Signal signal, Observation seen) {
      int present = 0;
      for (int i = 0; i < size; i++) {
        boolean missing = Double.isNaN(seen.y[i]);
        present += missing ? 0 : 1;
        error[i] = missing ? 0 : seen.y[i] - signal.mean[i];
        for (int j = 0; j <= i; j++) {
          int cell = i * size + j;
          double sum = signal.covariance[cell] + noise[cell] / seen.weight;
          total[cell] = missing || Double.isNaN(seen.y[j]) ? (i == j ? 1 : 0) : sum;
        }
      }
      root.factor(total, 0);
      root.solve(error, 0);
      return present;
    }

    @Override
    public void expectation(double[] signal, double[] mean) {
      System.arraycopy(signal, 0, mean, 0, size);
    }
  }
}
