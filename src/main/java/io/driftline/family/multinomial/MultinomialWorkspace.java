package io.driftline.family.multinomial;

import io.driftline.family.FamilyWorkspace;
import io.driftline.family.Link;
import io.driftline.family.Observation;
import io.driftline.family.Outcome;
import io.driftline.family.Prediction;
import io.driftline.family.Signals;
import io.driftline.family.Update;
import io.driftline.family.scalar.BernoulliPredictive;
import io.driftline.family.scalar.BinomialPredictive;
import io.driftline.filter.Signal;
import io.driftline.math.Cholesky;
import io.driftline.math.Cubature;
import io.driftline.math.Softmax;
import io.driftline.math.SpecialFunctions;
import java.util.Arrays;

/**
 * The taylor, laplace and moments updates of the multinomial. A category's interval is that of a
 * binomial whose log odds are normal, with their true mean and variance.
 */
final class MultinomialWorkspace implements FamilyWorkspace {
  private final Update update;
  private final Cubature cubature;
  private final MultinomialPosterior posterior;
  private final BinomialPredictive margin = new BinomialPredictive(Link.LOGIT);
  private final Cholesky root;
  private final double[] point;
  private final double[] logShares;
  private final double[] shares;
  private final double[] centralOdds;
  private final double[] oddsShift;
  private final double[] oddsSquare;

  /** The inputs of the last integral, which the update after a prediction need not repeat. */
  private final Signal integrated;

  private final double[] integratedCounts;
  private boolean accurate;

  MultinomialWorkspace(int categories, Update update) {
    int size = categories - 1;
    this.update = update;
    cubature = new Cubature(size);
    posterior = new MultinomialPosterior(size, cubature);
    root = new Cholesky(size);
    point = new double[size];
    logShares = new double[categories];
    shares = new double[categories];
    centralOdds = new double[categories];
    oddsShift = new double[categories];
    oddsSquare = new double[categories];
    integrated = new Signal(size);
    integratedCounts = new double[categories];
    integratedCounts[0] = Double.NaN;
  }

  @Override
  public void predict(Signal signal, Observation seen, double[] state, int at, Prediction out) {
    double trials = seen.total();
    average(signal, trials != 1);
    out.logDensity = Double.NaN;
    if (!Double.isNaN(seen.y[0])) {
      accurate = posterior.solve(Update.MOMENTS, signal, seen, 1);
      out.logDensity = SpecialFunctions.clamp(posterior.logEvidence, -SpecialFunctions.LARGEST, 0);
      System.arraycopy(signal.mean, 0, integrated.mean, 0, signal.size);
      System.arraycopy(signal.covariance, 0, integrated.covariance, 0, signal.covariance.length);
      System.arraycopy(seen.y, 0, integratedCounts, 0, integratedCounts.length);
    }
    for (int i = 0; i < shares.length; i++) {
      if (trials == 1) {
        double share = SpecialFunctions.clamp(shares[i], Double.MIN_NORMAL, Math.nextDown(1.0));
        BernoulliPredictive.fill(
            out, i, seen.y[i], Math.log(share), SpecialFunctions.log1p(-share));
      } else {
        double variance = Math.max(oddsSquare[i] - oddsShift[i] * oddsShift[i], 0);
        margin.given(centralOdds[i] + oddsShift[i], variance, trials).fill(out, i, seen.y[i]);
        out.mean[i] = trials * shares[i];
      }
    }
  }

  @Override
  public Outcome update(Signal signal, Observation seen, double[] state, int at) {
    boolean done =
        update == Update.MOMENTS
            && seen.weight == 1
            && Arrays.equals(seen.y, integratedCounts)
            && Arrays.equals(signal.mean, integrated.mean)
            && Arrays.equals(signal.covariance, integrated.covariance);
    if (!done) {
      integratedCounts[0] = Double.NaN;
      accurate = posterior.solve(update, signal, seen, seen.weight);
    }
    Outcome outcome = posterior.writeTo(signal);
    return accurate ? outcome : Signals.asFallback(outcome);
  }

  @Override
  public void expectation(double[] signal, double[] mean) {
    Softmax.logShares(signal, logShares);
    for (int i = 0; i < logShares.length; i++) {
      mean[i] = Math.exp(logShares[i]);
    }
  }

  /** Averages each category's probability over the prior, and its log odds if they are needed. */
  private void average(Signal signal, boolean withOdds) {
    root.factor(signal.covariance, 0);
    double widest = 0;
    for (int i = 0; i < signal.size; i++) {
      widest = Math.max(widest, Signals.variance(signal, i));
    }
    Softmax.logShares(signal.mean, logShares);
    for (int i = 0; i < shares.length; i++) {
      centralOdds[i] = Softmax.logOdds(logShares, i);
      shares[i] = 0;
      oddsShift[i] = 0;
      oddsSquare[i] = 0;
    }
    Cubature.Rule rule = cubature.forRoughness(Math.sqrt(widest));
    for (int p = 0; p < rule.weights().length; p++) {
      root.map(signal.mean, rule.points(), p * signal.size, point);
      Softmax.logShares(point, logShares);
      double weight = rule.weights()[p];
      for (int i = 0; i < shares.length; i++) {
        shares[i] += weight * Math.exp(logShares[i]);
        double shift = withOdds ? Softmax.logOdds(logShares, i) - centralOdds[i] : 0;
        oddsShift[i] += weight * shift;
        oddsSquare[i] += weight * shift * shift;
      }
    }
  }
}
