package io.driftline.math;

/**
 * Tails of the beta and gamma distributions. Unlike those of Commons Numbers they allocate nothing,
 * and work from a log density that the caller has in a form that keeps its digits.
 */
public final class IncompleteFunctions {
  private static final int MOST_TERMS = 100_000;

  private IncompleteFunctions() {}

  /**
   * log P(B &gt; x) if {@code upper}, else log P(B ≤ x), for B ~ Beta(a, b).
   *
   * @param rest 1 − x
   * @param logDensity that of logit B
   */
  public static double logBetaTail(
      double a, double b, double x, double rest, double logDensity, boolean upper) {
    boolean above = x * (b + 1) > rest * (a + 1);
    double fraction = above ? betaFraction(b, a, rest, x) : betaFraction(a, b, x, rest);
    double logTail = Math.min(logDensity - Math.log(fraction), 0);
    return above == upper ? logTail : SpecialFunctions.log1p(-Math.exp(logTail));
  }

  /**
   * P(G &gt; x) if {@code upper}, else P(G ≤ x), for G ~ Gamma(a).
   *
   * @param logDensity that of log G
   */
  public static double gammaTail(double a, double x, double logDensity, boolean upper) {
    boolean above = x > a + 1;
    double tail = Math.exp(logDensity);
    if (tail > 0) {
      tail = Math.min(above ? tail / gammaFraction(a, x) : tail * gammaSeries(a, x), 1);
    }
    return above == upper ? tail : 1 - tail;
  }

  /** DiDonato and Morris's continued fraction, by Lentz's method. */
  private static double betaFraction(double a, double b, double x, double rest) {
    double gap = a * rest - b * x + 1;
    double value = a * gap / (a + 1);
    double c = value;
    double d = 0;
    for (int m = 1; m < MOST_TERMS; m++) {
      double inverse = 1 / (a + (2 * m - 1));
      double odd = m * (b - m) * x * inverse;
      double numerator = (a + (m - 1)) * (a + b + (m - 1)) * x * inverse * odd;
      double denominator = m + odd + (a + m) * (gap + m * (1 + rest)) / (a + 2 * m + 1);
      d = 1 / (denominator + numerator * d);
      c = denominator + numerator / c;
      value *= c * d;
      if (!(Math.abs(c * d - 1) > 1e-14)) {
        break;
      }
    }
    return value;
  }

  /** Legendre's continued fraction, by Lentz's method. */
  private static double gammaFraction(double a, double x) {
    double value = x - a + 1;
    double c = value;
    double d = 0;
    for (int m = 1; m < MOST_TERMS; m++) {
      double denominator = x - a + 1 + 2 * m;
      d = 1 / (denominator + m * (a - m) * d);
      c = denominator + m * (a - m) / c;
      value *= c * d;
      if (!(Math.abs(c * d - 1) > 1e-12)) {
        break;
      }
    }
    return value;
  }

  private static double gammaSeries(double a, double x) {
    double term = 1 / a;
    double sum = term;
    for (int m = 1; m < MOST_TERMS && term > 1e-13 * sum; m++) {
      term *= x / (a + m);
      sum += term;
    }
    return sum;
  }
}
