package io.driftline.family.scalar;

import io.driftline.family.Support;
import io.driftline.math.GaussHermite;
import io.driftline.math.Normal;
import io.driftline.math.Quadrature;
import io.driftline.math.SpecialFunctions;
import java.util.function.Supplier;

/** The predictive of a response that grows with its signal; under a log link unless overridden. */
public class MonotonePredictive extends SignalPredictive {
  /** Past this variance of a log mean, the expectation is owed to outcomes that never occur. */
  static final double VAGUE = 16;

  /** The estimated error of a count's score below which the expansion is used. */
  private static final double TOLERANCE = 2e-4;

  private final CornishFisher expansion = new CornishFisher();
  private final MonotoneLikelihood observed;
  private final MonotoneLikelihood curve;
  private final ScalarPosterior probe;
  private final Quadrature quadrature = new Quadrature(this::logThresholdBeyondSignal);
  private double origin;
  private double signedDeviation;

  public MonotonePredictive(Supplier<? extends MonotoneLikelihood> curves) {
    this(curves.get(), curves.get());
  }

  private MonotonePredictive(MonotoneLikelihood observed, MonotoneLikelihood probed) {
    super(observed.support(), observed);
    this.observed = observed;
    curve = probed;
    probe = new ScalarPosterior(probed);
  }

  /** Sets the shape of a gamma, or the size of a negative binomial. */
  public final void reshape(double shape) {
    observed.reshape(shape);
    curve.reshape(shape);
  }

  /** E exp λ, but at most the value that exp λ takes two standard deviations up. */
  public static double logLinkMean(double mean, double variance) {
    return Math.exp(mean + (variance <= VAGUE ? variance / 2 : 2 * Math.sqrt(variance)));
  }

  @Override
  public double mean() {
    return logLinkMean(signalMean, signalVariance);
  }

  @Override
  public double centre() {
    return signalMean;
  }

  @Override
  public double spread() {
    return Math.sqrt(signalVariance + curve.dispersion(signalMean, trials));
  }

  @Override
  public final double cdfScore(double y) {
    double z = expandedScore(y);
    // A continuous response's interval is read off this score, so it is held to more.
    return expansion.error < (support == Support.COUNTS ? TOLERANCE : TOLERANCE / 20)
        ? z
        : integratedScore(y);
  }

  @Override
  public final double miss(double y, double z) {
    if (support != Support.COUNTS) {
      return super.miss(y, z);
    }
    double miss = expandedScore(y) - z;
    return expansion.error < SpecialFunctions.clamp(Math.abs(miss), 1e-7, 0.1)
        ? miss
        : integratedScore(y) - z;
  }

  final boolean expansionSuffices(double y) {
    expandedScore(y);
    return expansion.error < TOLERANCE;
  }

  private double expandedScore(double y) {
    expansion.error = Double.POSITIVE_INFINITY;
    return curve.expand(expansion, signalMean, signalVariance, y, trials)
        ? expansion.score()
        : Double.NaN;
  }

  /** P(Y ≤ y) = P(T > λ), integrated over whichever of the two is narrower. */
  private double integratedScore(double y) {
    if (y >= largest() && support == Support.COUNTS) {
      return Double.POSITIVE_INFINITY;
    }
    // The threshold of a count lies between it and the next.
    double between = support == Support.COUNTS ? y + 0.5 : y;
    double variance = Math.max(signalVariance, 1e-20 * (1 + signalMean * signalMean));
    probe.given(signalMean, variance, between, trials, 1).findMode();
    origin = probe.mean;
    curve.differentiate(origin);
    double narrowness = variance * curve.curvature;
    boolean upper = narrowness < 1 ? curve.gradient > 0 : origin > signalMean;
    double reach = Math.abs(origin - signalMean) / Math.sqrt(variance);
    curve.observe(y, trials);
    if (narrowness < 0.5 && variance < 0.3 && reach < 2.5 && curve.curvature < 1e7) {
      double tail = averageTail(upper, narrowness + variance + reach * reach / 8);
      if (tail > 1e-280 && tail < 0.999) {
        return scoreOfTail(Math.log(tail), upper);
      }
    }
    double width = Math.sqrt(probe.variance);
    double logTail = logTail(variance, upper, width);
    return logTail < -1e-3
        ? scoreOfTail(logTail, upper)
        : scoreOfTail(logTail(variance, !upper, width), !upper);
  }

  private double averageTail(boolean upper, double roughness) {
    GaussHermite rule =
        GaussHermite.of(signalVariance == 0 ? 1 : 3 + (int) (10 * Math.sqrt(roughness)));
    double deviation = Math.sqrt(signalVariance);
    double sum = 0;
    for (int i = 0; i < rule.nodes.length; i++) {
      sum += rule.weights[i] * curve.tail(signalMean + deviation * rule.nodes[i], upper);
    }
    return sum;
  }

  private double logTail(double variance, boolean upper, double width) {
    signedDeviation = upper ? -Math.sqrt(variance) : Math.sqrt(variance);
    return quadrature.integrateRoughly(width, 0);
  }

  private double logThresholdBeyondSignal(double offset) {
    return curve.logThreshold(origin + offset)
        + Normal.logCdf((origin - signalMean + offset) / signedDeviation);
  }
}
