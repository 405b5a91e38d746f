package io.driftline.math;

import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.Erfcx;
import org.apache.commons.numbers.gamma.InverseErfc;

/** The standard normal distribution. An instance remembers a critical value, for one thread. */
public final class Normal {
  private static final double ROOT_TWO = Math.sqrt(2);

  private double level = Double.NaN;
  private double reach;

  public static double cdf(double z) {
    double tail = Math.exp(-0.5 * z * z) * scaledTail(Math.abs(z));
    return z > 0 ? 1 - tail : tail;
  }

  /** Φ(−z) exp(z² / 2), for z ≥ 0. Each library function is used where it does not allocate. */
  private static double scaledTail(double z) {
    double x = z / ROOT_TWO;
    return 0.5 * (x < 0.5 ? Erfc.value(x) * Math.exp(x * x) : Erfcx.value(x));
  }

  /** The probability above z. It equals {@code cdf(-z)} up to rounding. */
  public static double above(double z) {
    return 0.5 * Erfc.value(z / ROOT_TWO);
  }

  /** The finite z with these probabilities below and above it, read from the smaller one. */
  public static double score(double below, double above) {
    double lower = quantile(Math.max(Double.MIN_NORMAL, Math.min(below, above)));
    return below < above ? lower : -lower;
  }

  /** log Φ(z), which does not underflow. */
  public static double logCdf(double z) {
    return z > 0 ? SpecialFunctions.log1p(-cdf(-z)) : Math.log(scaledTail(-z)) - 0.5 * z * z;
  }

  public static double logDensity(double z) {
    return -0.5 * z * z - SpecialFunctions.LOG_ROOT_TWO_PI;
  }

  /** φ(z) / Φ(z), accurate in both tails. */
  public static double inverseMills(double z) {
    return z > 0 ? Math.exp(logDensity(z)) / cdf(z) : 1 / (Math.sqrt(2 * Math.PI) * scaledTail(-z));
  }

  public static double quantile(double probability) {
    return -ROOT_TWO * InverseErfc.value(2 * probability);
  }

  /** The z with log Φ(z) as given; finite, however small the probability. */
  public static double quantileOfLog(double logProbability) {
    if (logProbability > -700) {
      return quantile(Math.min(Math.exp(logProbability), Math.nextDown(1.0)));
    }
    double target =
        -2 * (SpecialFunctions.bounded(logProbability) + SpecialFunctions.LOG_ROOT_TWO_PI);
    double square = target;
    for (int i = 0; i < 3; i++) {
      square = target - Math.log(square) - (2 - 5 / square) / square;
    }
    return -Math.sqrt(square);
  }

  /** The z for which ±z holds that probability. The last answer is remembered. */
  public double criticalValue(double level) {
    if (level != this.level) {
      this.level = level;
      reach = -quantile((1 - level) / 2);
    }
    return reach;
  }
}
