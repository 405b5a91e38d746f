package io.driftline.family.multinomial;

import io.driftline.family.Observation;
import io.driftline.filter.Signal;
import io.driftline.math.Cholesky;
import io.driftline.math.Softmax;
import io.driftline.math.SpecialFunctions;
import java.util.Arrays;

/**
 * Newton's method for the multinomial's signal. It works on z, where λ = f + L z and L L' = Q, so
 * the prior is a standard normal and Q may be singular. A workspace for one thread.
 */
final class MultinomialMode {
  final int size;

  /** L. */
  final Cholesky priorRoot;

  /** The factor of minus the log posterior's Hessian in z, where it was last linearised. */
  final Cholesky precisionRoot;

  final double[] priorMean;
  final double[] position;

  private final double[] counts;
  private final double[] logFractions;
  private final double[] signal;
  private final double[] logShares;
  private final double[] shares;
  private final double[] centred;
  private final double[] precision;
  private final double[] step;
  private final double[] trial;
  private double trials;
  private double weight;
  private double peak;

  MultinomialMode(int size) {
    this.size = size;
    priorRoot = new Cholesky(size);
    precisionRoot = new Cholesky(size);
    priorMean = new double[size];
    position = new double[size];
    counts = new double[size + 1];
    logFractions = new double[size + 1];
    signal = new double[size];
    logShares = new double[size + 1];
    shares = new double[size + 1];
    centred = new double[size];
    precision = new double[size * size];
    step = new double[size];
    trial = new double[size];
  }

  void given(Signal prior, Observation seen, double weight) {
    System.arraycopy(prior.mean, 0, priorMean, 0, size);
    priorRoot.factor(prior.covariance, 0);
    this.weight = weight;
    trials = seen.total();
    peak = trials > 0 ? Math.log(trials) - SpecialFunctions.logGammaPeak(trials) : 0;
    for (int i = 0; i <= size; i++) {
      counts[i] = seen.y[i];
      logFractions[i] = Math.log(counts[i] / trials);
      peak += counts[i] > 0 ? SpecialFunctions.logGammaPeak(counts[i]) - Math.log(counts[i]) : 0;
    }
    Arrays.fill(position, 0);
  }

  /** One Newton step from the prior mean. */
  void stepOnce() {
    linearise(position);
    System.arraycopy(step, 0, position, 0, size);
  }

  /** Damped Newton steps to the mode. */
  void climb() {
    double height = startFromData(logJoint(position));
    for (int iteration = 0; ; iteration++) {
      double decrement = linearise(position);
      if (!(decrement > 1e-18) || iteration == 200) {
        return;
      }
      double reached = Double.NaN;
      for (double length = 1; !(reached > height); length /= 2) {
        if (length < 1e-30 || (length < 1 && length * decrement < 1e-15 * Math.abs(height))) {
          return;
        }
        for (int i = 0; i < size; i++) {
          trial[i] = position[i] + length * step[i];
        }
        // Near the mode the gain is lost in rounding, and a full step is safe.
        reached = decrement < 1e-10 ? Math.nextUp(height) : logJoint(trial);
      }
      System.arraycopy(trial, 0, position, 0, size);
      height = reached;
      if (decrement < 1e-10) {
        linearise(position);
        return;
      }
    }
  }

  /** The log of the weighted likelihood times the prior's kernel. */
  double logJoint(double[] z) {
    priorRoot.map(priorMean, z, 0, signal);
    Softmax.logShares(signal, logShares);
    double log = peak;
    for (int i = 0; i <= size; i++) {
      if (trials < 1e4) {
        log += counts[i] > 0 ? counts[i] * (logShares[i] - logFractions[i]) : 0;
      } else if (counts[i] > 0) {
        // The terms of first order cancel, and are left out so that large counts lose no digits.
        log -= counts[i] * SpecialFunctions.expRemainder(logShares[i] - logFractions[i]);
      } else {
        log -= trials * Math.exp(logShares[i]);
      }
    }
    return weight * log - 0.5 * priorRoot.dot(z, 0, z, 0);
  }

  /**
   * Far from the data the likelihood is flat, so a step from the observed odds may start better.
   */
  private double startFromData(double height) {
    for (int i = 0; i <= size; i++) {
      logShares[i] = Math.log((counts[i] + 0.5) / (trials + 0.5 * (size + 1)));
      shares[i] = Math.exp(logShares[i]);
    }
    double average = 0;
    for (int i = 0; i < size; i++) {
      signal[i] = logShares[i] - logShares[size] - priorMean[i];
      average += shares[i] * signal[i];
    }
    for (int i = 0; i < size; i++) {
      signal[i] = trials * shares[i] * (signal[i] - average);
    }
    Arrays.fill(trial, 0);
    solveForStep(trial);
    double reached = logJoint(step);
    if (!(reached > height)) {
      return height;
    }
    System.arraycopy(step, 0, position, 0, size);
    return reached;
  }

  /** Sets the Newton step from z, and returns its squared length in posterior deviations. */
  private double linearise(double[] z) {
    priorRoot.map(priorMean, z, 0, signal);
    Softmax.logShares(signal, logShares);
    for (int i = 0; i <= size; i++) {
      shares[i] = Math.exp(logShares[i]);
    }
    for (int i = 0; i < size; i++) {
      signal[i] =
          shares[i] < 0.5
              ? counts[i] - trials * shares[i]
              : counts[i] - trials - trials * Math.expm1(logShares[i]);
    }
    return solveForStep(z);
  }

  /** As above, with the shares set and the likelihood's gradient in {@code signal}. */
  private double solveForStep(double[] z) {
    Arrays.fill(precision, 0);
    for (int k = 0; k < size; k++) {
      precision[k * (size + 1)] = 1;
      centred[k] = 0;
      step[k] = -z[k];
      for (int i = k; i < size; i++) {
        centred[k] += shares[i] * priorRoot.get(i, k);
        step[k] += weight * signal[i] * priorRoot.get(i, k);
      }
    }
    // L'(diag π − π π')L, as a covariance of L's rows so that it stays positive.
    for (int i = 0; i <= size; i++) {
      for (int j = 0; j < size; j++) {
        double left = weight * trials * shares[i] * (loading(i, j) - centred[j]);
        for (int k = 0; k <= j; k++) {
          precision[j * size + k] += left * (loading(i, k) - centred[k]);
        }
      }
    }
    precisionRoot.factor(precision, 1);
    precisionRoot.solve(step, 0);
    double decrement = priorRoot.dot(step, 0, step, 0);
    precisionRoot.solveTransposed(step, 0);
    return decrement;
  }

  private double loading(int category, int axis) {
    return category < size ? priorRoot.get(category, axis) : 0;
  }
}
