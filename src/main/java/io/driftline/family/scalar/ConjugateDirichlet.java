package io.driftline.family.scalar;

import io.driftline.family.FamilyWorkspace;
import io.driftline.family.Observation;
import io.driftline.family.Outcome;
import io.driftline.family.Prediction;
import io.driftline.family.Signals;
import io.driftline.filter.Signal;
import io.driftline.math.Softmax;
import io.driftline.math.SpecialFunctions;

/** Counts whose probabilities are Dirichlet(α). With one response it is the binomial. */
public final class ConjugateDirichlet extends Conjugate {
  /** Over this variance, an expansion about the mean can take a guess for a certainty. */
  private static final double WIDEST = 50;

  private final BetaBinomial margin = new BetaBinomial();
  private final double[] alpha;
  private final double[] logShares;
  private final double[] counts;
  private final int last;

  public ConjugateDirichlet(int categories, FamilyWorkspace moments) {
    super(moments);
    alpha = new double[categories];
    logShares = new double[categories];
    counts = new double[categories];
    last = categories - 1;
  }

  /**
   * Matches each E log p = ψ(α) − ψ(Σα) to its second-order expansion, log π − loss. Given t =
   * ψ(Σα) − loss every α follows, so Newton's method runs on t alone.
   */
  @Override
  public boolean match(Signal signal) {
    Softmax.logShares(signal.mean, logShares);
    double loss = 0;
    for (int i = 0; i < last; i++) {
      if (Signals.variance(signal, i) > WIDEST) {
        return false;
      }
      double share = Math.exp(logShares[i]);
      for (int j = 0; j < last; j++) {
        double other = i == j ? Math.expm1(logShares[i]) : Math.exp(logShares[j]);
        loss -= 0.5 * share * other * signal.covariance[i * last + j];
      }
    }
    if (!(loss > 100 * SETTLED)) {
      return false;
    }
    double t = Math.log(last / (2 * loss));
    for (int iteration = 0; iteration < 100; iteration++) {
      double sum = 0;
      double growth = 0;
      for (int i = 0; i <= last; i++) {
        alpha[i] = SpecialFunctions.inverseDigamma(logShares[i] + t);
        sum += alpha[i];
        growth += 1 / SpecialFunctions.trigamma(alpha[i]);
      }
      double miss = SpecialFunctions.digamma(sum) - t - loss;
      if (Math.abs(miss) < 1e-11 * loss + 2e-15 * (2 + Math.abs(t))) {
        return true;
      }
      double limit = t > 0 ? 2 : 2 - t;
      t +=
          SpecialFunctions.clamp(
              miss / (1 - SpecialFunctions.trigamma(sum) * growth), -limit, limit);
    }
    return false;
  }

  /**
   * A Dirichlet's thin tail would take thousands of events to revive a category it has written off.
   */
  @Override
  public boolean suits(Observation seen) {
    double trials = count(seen);
    double total = sum(0, last + 1);
    for (int i = 0; i <= last; i++) {
      if (counts[i] > 0 && alpha[i] < 2 && trials * alpha[i] < 1e-3 * total) {
        return false;
      }
    }
    return true;
  }

  @Override
  public void predictMatched(Observation seen, Prediction out) {
    double trials = count(seen);
    for (int i = 0; i < seen.y.length; i++) {
      out.logDensity =
          margin.given(alpha[i], sum(0, i) + sum(i + 1, last + 1), trials).fill(out, i, seen.y[i]);
    }
    if (last > 1 && !Double.isNaN(seen.y[0])) {
      // Each category in turn is beta-binomial among the trials that are left.
      double logDensity = 0;
      for (int i = 0; i < last; i++) {
        logDensity += margin.given(alpha[i], sum(i + 1, last + 1), trials).logDensity(counts[i]);
        trials -= counts[i];
      }
      out.logDensity = SpecialFunctions.bounded(logDensity);
    }
  }

  @Override
  public Outcome updateMatched(Signal signal, Observation seen) {
    count(seen);
    double reference = alpha[last] + seen.weight * counts[last];
    double sharedMean = SpecialFunctions.digamma(reference);
    double sharedVariance = SpecialFunctions.trigamma(reference);
    for (int i = 0; i < last; i++) {
      double updated = alpha[i] + seen.weight * counts[i];
      signal.updatedMean[i] = SpecialFunctions.digamma(updated) - sharedMean;
      for (int j = 0; j < last; j++) {
        signal.updatedCovariance[i * last + j] =
            sharedVariance + (i == j ? SpecialFunctions.trigamma(updated) : 0);
      }
    }
    return Signals.check(signal);
  }

  /** Sets the count of every category, and returns the number of trials. */
  private double count(Observation seen) {
    System.arraycopy(seen.y, 0, counts, 0, seen.y.length);
    if (seen.y.length > 1) {
      return seen.total();
    }
    counts[1] = seen.trials - seen.y[0];
    return seen.trials;
  }

  private double sum(int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += alpha[i];
    }
    return sum;
  }
}
