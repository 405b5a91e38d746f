package io.driftline.family;

import io.driftline.Internal;
import io.driftline.math.Normal;
import io.driftline.math.QuantileSearch;
import io.driftline.math.SpecialFunctions;

/**
 * The predictive distribution of one number. A subclass gives its density and CDF; the interval and
 * score follow from them here. A workspace for one thread.
 */
@Internal
public abstract class Predictive implements QuantileSearch.Target {

  private final Normal normal = new Normal();
  public final Support support;

  public Predictive(Support support) {
    this.support = support;
  }

  /** NaN if there is none. */
  public abstract double mean();

  public abstract double logDensity(double y);

  /** The standard normal quantile of P(Y ≤ y), which keeps both tails accurate. */
  public abstract double cdfScore(double y);

  /** A rough middle on the support's axis, from which searches start. */
  public abstract double centre();

  /** The largest value that the response can take. */
  @Override
  public double largest() {
    return SpecialFunctions.LARGEST;
  }

  /** Fills the mean, interval and score of one entry, and returns the log density at y. */
  public double fill(Prediction out, int entry, double y) {
    double z = normal.criticalValue(out.level);
    out.mean[entry] = SpecialFunctions.bounded(mean());
    out.lower[entry] = quantile(-z);
    out.upper[entry] = quantile(z);
    if (Double.isNaN(y)) {
      out.score[entry] = Double.NaN;
      return Double.NaN;
    }
    double logDensity = SpecialFunctions.bounded(logDensity(y));
    out.score[entry] = SpecialFunctions.bounded(score(y, logDensity));
    return logDensity;
  }

  /** The standard normal quantile of P(Y < y) + P(Y = y) / 2. */
  public double score(double y, double logDensity) {
    if (support != Support.COUNTS) {
      return cdfScore(support == Support.POSITIVE ? Math.max(y, QuantileSearch.SMALLEST) : y);
    }
    double z = cdfScore(y);
    if (Math.abs(z) < 20) {
      double half = 0.5 * Math.exp(logDensity);
      double tail = Normal.cdf(-Math.abs(z));
      return z > 0 ? -Normal.quantile(tail + half) : Normal.quantile(Math.max(tail - half, half));
    }
    double logHalf = logDensity - Math.log(2);
    double logTail = Normal.logCdf(-Math.abs(z));
    if (z > 0) {
      return -Normal.quantileOfLog(SpecialFunctions.logSum(logTail, logHalf));
    }
    double share = Math.min(Math.exp(logHalf - logTail), 0.5);
    return Normal.quantileOfLog(logTail + SpecialFunctions.log1p(-share));
  }

  /** The smallest y whose {@link #cdfScore} reaches z. */
  public double quantile(double z) {
    return QuantileSearch.find(this, z, support.fromAxis(centre() + z * spread()));
  }

  @Override
  public double miss(double y, double z) {
    return cdfScore(y) - z;
  }

  @Override
  public final boolean isDiscrete() {
    return support == Support.COUNTS;
  }

  @Override
  public final double lowerBound() {
    return isDiscrete()
        ? -1
        : support == Support.POSITIVE ? QuantileSearch.SMALLEST : -SpecialFunctions.LARGEST;
  }

  @Override
  public final double toAxis(double y) {
    return support.toAxis(y);
  }

  @Override
  public final double fromAxis(double position) {
    return support.fromAxis(position);
  }

  /** The score of a CDF, from the log of its lower tail or of its upper. */
  public static double scoreOfTail(double logTail, boolean upper) {
    double z = Normal.quantileOfLog(logTail);
    return upper ? -z : z;
  }
}
