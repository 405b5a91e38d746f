package io.driftline.family.scalar;

import io.driftline.family.Link;
import io.driftline.family.Prediction;
import io.driftline.family.Predictive;
import io.driftline.family.Support;
import io.driftline.math.Quadrature;
import io.driftline.math.SpecialFunctions;

/** Successes in some trials whose probability is Beta(α, β). */
public final class BetaBinomial extends Predictive {
  private static final int MOST_TERMS = 512;

  private final LogitBeta prior = new LogitBeta();
  private final LogitBeta other = new LogitBeta();
  private final BinomialLikelihood likelihood = new BinomialLikelihood(Link.LOGIT);
  private final CornishFisher expansion = new CornishFisher();
  private final Quadrature quadrature = new Quadrature(this::logNarrowBeyondWide);
  private double alpha;
  private double beta;
  private double trials;
  private double origin;
  private boolean upper;

  public BetaBinomial() {
    super(Support.COUNTS);
  }

  public BetaBinomial given(double alpha, double beta, double trials) {
    this.alpha = alpha;
    this.beta = beta;
    this.trials = trials;
    return this;
  }

  @Override
  public double fill(Prediction out, int entry, double y) {
    return trials == 1
        ? BernoulliPredictive.fill(
            out,
            entry,
            y,
            -SpecialFunctions.log1p(beta / alpha),
            -SpecialFunctions.log1p(alpha / beta))
        : super.fill(out, entry, y);
  }

  @Override
  public double mean() {
    return trials * alpha / (alpha + beta);
  }

  /** Likelihood times prior over posterior, at the posterior's mode, where none loses digits. */
  @Override
  public double logDensity(double y) {
    double mode = other.given(alpha + y, beta + (trials - y)).mode();
    likelihood.observe(y, trials);
    return likelihood.log(mode)
        + prior.given(alpha, beta).logDensity(mode)
        - other.logDensity(mode);
  }

  /** P(Y ≤ y) is the probability that the prior's draw is under one from Beta(y + 1, n − y). */
  @Override
  public double cdfScore(double y) {
    if (y >= trials) {
      return Double.POSITIVE_INFINITY;
    }
    double failures = trials - y;
    expansion.start(0, 0).plusLogGamma(1, alpha).plusLogGamma(-1, beta);
    double z = expansion.plusLogGamma(-1, y + 1).plusLogGamma(1, failures).score();
    if (expansion.error < 1e-6) {
      return z;
    }
    if (Math.min(y, failures) < MOST_TERMS) {
      boolean above = failures <= y;
      double tail = above ? sumFrom(y + 1, beta, alpha, true) : sumFrom(y, alpha, beta, false);
      if (tail > 1e-280 && tail < 1 - 1e-6) {
        return scoreOfTail(Math.log(tail), above);
      }
    }
    prior.given(alpha, beta);
    other.given(y + 1, failures);
    origin = Math.log((alpha + y + 1) / (beta + failures));
    upper = other.mode() > prior.mode();
    double width = Math.sqrt(1 / (alpha + y + 1) + 1 / (beta + failures));
    double logTail = quadrature.integrateRoughly(width, 0);
    if (logTail > -1e-3) {
      upper = !upper;
      logTail = quadrature.integrateRoughly(width, 0);
    }
    return scoreOfTail(logTail, upper);
  }

  /**
   * The mass from y to the nearer end, counting successes, or failures if {@code mirrored}; NaN if
   * the first term underflows.
   */
  private double sumFrom(double y, double a, double b, boolean mirrored) {
    double term = Math.exp(logDensity(y));
    if (term < 1e-280) {
      return Double.NaN;
    }
    double sum = term;
    for (int count = (int) (mirrored ? trials - y : y); count > 0; count--) {
      term *= count * (b + (trials - count)) / ((a + (count - 1)) * (trials - count + 1));
      sum += term;
    }
    return sum;
  }

  private double logNarrowBeyondWide(double offset) {
    double x = origin + offset;
    return 1 / prior.a + 1 / prior.b < 1 / other.a + 1 / other.b
        ? prior.logDensity(x) + other.logTail(x, !upper)
        : other.logDensity(x) + prior.logTail(x, upper);
  }

  @Override
  public double largest() {
    return trials;
  }

  @Override
  public double centre() {
    return SpecialFunctions.log1p(mean());
  }

  @Override
  public double spread() {
    return Math.sqrt(beta / (alpha + beta) * (1 / alpha + 1 / (1 + mean()))) + 1 / (1 + trials);
  }
}
