package io.driftline.math;

import java.util.Arrays;

/**
 * Student's t distribution with any positive degrees of freedom, without allocation. An instance
 * remembers the critical values that are slow to find, for one thread.
 */
public final class StudentT {
  private static final int CACHE_BITS = 9;
  private static final double LOG_TWO = Math.log(2);

  private final Normal normal = new Normal();
  private final double[] cachedDof = new double[1 << CACHE_BITS];
  private final double[] cachedReach = new double[1 << CACHE_BITS];
  private double cachedLevel = Double.NaN;

  public static double logDensity(double t, double dof) {
    return logDensityOfKernel(logKernel(t, dof), dof);
  }

  public static double logDensityOfKernel(double kernel, double dof) {
    return logPeak(dof) - 0.5 * (dof + 1) * kernel;
  }

  public static double cdf(double t, double dof) {
    double tail = Math.exp(logTail(Math.abs(t), dof));
    return t < 0 ? tail : 1 - tail;
  }

  /** The standard normal quantile of the CDF at t: finite, and accurate in both tails. */
  public static double score(double t, double dof) {
    return score(t, dof, logKernel(t, dof));
  }

  public static double quantile(double probability, double dof) {
    double z = Normal.quantile(probability);
    return z == 0 ? 0 : Math.copySign(solve(Math.abs(z), dof), z);
  }

  /** The t for which ±t holds that probability. */
  public double criticalValue(double level, double dof) {
    double z = normal.criticalValue(level);
    if (seriesSuffices(z, dof)) {
      return series(z, dof);
    }
    if (level != cachedLevel) {
      cachedLevel = level;
      Arrays.fill(cachedDof, 0);
    }
    int slot =
        (int) ((Double.doubleToRawLongBits(dof) * 0x9E3779B97F4A7C15L) >>> (64 - CACHE_BITS));
    if (cachedDof[slot] != dof) {
      cachedDof[slot] = dof;
      cachedReach[slot] = solve(z, dof);
    }
    return cachedReach[slot];
  }

  /** log(1 + t² / dof), which the density and the score share. */
  public static double logKernel(double t, double dof) {
    double size = SpecialFunctions.bounded(t);
    return SpecialFunctions.log1p(size * size / dof);
  }

  private static double logPeak(double dof) {
    double half = dof / 2;
    if (half < 10) {
      double shift =
          SpecialFunctions.stirlingError(half + 0.5) - SpecialFunctions.stirlingError(half);
      return half * SpecialFunctions.log1p(1 / dof)
          - 0.5
          + shift
          - SpecialFunctions.LOG_ROOT_TWO_PI;
    }
    double r = 1 / half;
    double s = r * r;
    return -r * (1. / 8 - s * (1. / 192 - s * (1. / 640 - s * (17. / 14336))))
        - SpecialFunctions.LOG_ROOT_TWO_PI;
  }

  public static double score(double t, double dof, double kernel) {
    if (dof >= 12 && kernel < 1) {
      // Hill's normalising expansion (CACM algorithm 395).
      double a = dof - 0.5;
      double b = 48 * a * a;
      double y = a * kernel;
      double rest = (((-0.4 * y - 3.3) * y - 24) * y - 85.5) / (0.8 * y * y + 100 + b);
      return Math.copySign(((rest + y + 3) / b + 1) * Math.sqrt(y), t);
    }
    return Math.copySign(Normal.quantileOfLog(logTail(Math.abs(t), dof)), t);
  }

  /** log P(T > t) for t ≥ 0, through the incomplete beta function. */
  private static double logTail(double t, double dof) {
    double size = SpecialFunctions.bounded(t);
    double square = size * size;
    double logFront = logDensity(size, dof) + Math.log(size);
    double total = dof + square;
    return IncompleteFunctions.logBetaTail(
            dof / 2, 0.5, dof / total, square / total, logFront, false)
        - LOG_TWO;
  }

  private static boolean seriesSuffices(double z, double dof) {
    return dof >= 15 + 4 * z * z;
  }

  /** Fisher's expansion of the quantile in powers of 1 / dof. */
  private static double series(double z, double dof) {
    double s = z * z;
    double r = 1 / dof;
    double g1 = (s + 1) * (1. / 4);
    double g2 = ((5 * s + 16) * s + 3) * (1. / 96);
    double g3 = (((3 * s + 19) * s + 17) * s - 15) * (1. / 384);
    double g4 = ((((79 * s + 776) * s + 1482) * s - 1920) * s - 945) * (1. / 92160);
    double g5 = (((((27 * s + 339) * s + 930) * s - 1782) * s - 765) * s + 17955) * (1. / 368640);
    return z * (1 + r * (g1 + r * (g2 + r * (g3 + r * (g4 + r * g5)))));
  }

  /** Newton's method on the log tail against log t, a concave curve. */
  private static double solve(double z, double dof) {
    double t = dof > 1 ? series(z, dof) : z;
    double target = Normal.logCdf(-z);
    for (int i = 0; i < 60 && t < SpecialFunctions.LARGEST; i++) {
      double tail = logTail(t, dof);
      double step = (tail - target) * Math.exp(tail - logDensity(t, dof)) / t;
      t *= Math.exp(Math.min(step, 20));
      if (Math.abs(step) < 1e-7) {
        break;
      }
    }
    return SpecialFunctions.bounded(t);
  }
}
