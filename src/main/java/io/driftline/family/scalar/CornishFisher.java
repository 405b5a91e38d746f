package io.driftline.family.scalar;

/**
 * The normal score of P(D &lt; 0), for a sum D of a normal variable and logs of gamma variables, by
 * the Cornish-Fisher expansion in D's exact first six cumulants. It costs about one logarithm, and
 * says how wrong it may be. A workspace for one thread.
 */
final class CornishFisher {
  /** Set by {@link #score}: a generous estimate of its error. */
  double error;

  private double k1;
  private double k2;
  private double k3;
  private double k4;
  private double k5;
  private double k6;

  /** The skewness that the terms would have if they did not cancel, times the variance^1.5. */
  private double skew;

  private double smallestShape;

  CornishFisher start(double mean, double variance) {
    k1 = mean;
    k2 = variance;
    k3 = 0;
    k4 = 0;
    k5 = 0;
    k6 = 0;
    skew = 0;
    smallestShape = Double.POSITIVE_INFINITY;
    return this;
  }

  /** Adds sign · log G, for G ~ Gamma(shape), whose cumulants are the polygamma functions. */
  CornishFisher plusLogGamma(int sign, double shape) {
    smallestShape = Math.min(smallestShape, shape);
    double r = 1 / shape;
    double s = r * r;
    double third = s * (1 + r + s * (0.5 - s * (1. / 6 - s * (1. / 6))));
    k1 += sign * (Math.log(shape) - 0.5 * r - s * (1. / 12 - s * (1. / 120 - s * (1. / 252))));
    k2 += r * (1 + 0.5 * r + s * (1. / 6 - s * (1. / 30 - s * (1. / 42))));
    k3 -= sign * third;
    k4 += r * s * (2 + 3 * r + s * (2 - s * (1 - s * (4. / 3))));
    k5 -= sign * s * s * (6 + 12 * r + s * (10 - 7 * s));
    k6 += r * s * s * (24 + 60 * r + s * (60 - 56 * s));
    skew += third;
    return this;
  }

  double score() {
    double unit = 1 / Math.sqrt(k2);
    double square = unit * unit;
    double x = -k1 * unit;
    double s = x * x;
    double a = k3 * square * unit;
    double b = k4 * square * square;
    double c = k5 * square * square * unit;
    double d = k6 * square * square * square;
    double first = -a * (s - 1) * (1. / 6);
    double second = x * (a * a * (4 * s - 7) * (1. / 36) - b * (s - 3) * (1. / 24));
    double third =
        a * b * ((11 * s - 42) * s + 15) * (1. / 144)
            - c * ((s - 6) * s + 3) * (1. / 120)
            - a * a * a * ((69 * s - 187) * s + 52) * (1. / 648);
    double fourth =
        b * b * ((5 * s - 32) * s + 35) * (1. / 384)
            - d * ((s - 10) * s + 15) * (1. / 720)
            + a * c * ((7 * s - 48) * s + 51) * (1. / 360)
            - a * a * b * ((111 * s - 547) * s + 456) * (1. / 864)
            + a * a * a * a * ((948 * s - 3628) * s + 2473) * (1. / 7776);
    // Each order is smaller than the last by about x over the narrowest term's reach.
    double ratio = unit / smallestShape;
    double share = skew * square * unit;
    double growth = 3 + s;
    // This covers about twice the error measured over shapes, normal shares and x.
    double factor = 0.002 + 0.025 * Math.max(1 - square / smallestShape, 0);
    error =
        smallestShape >= 4 && ratio * ratio * growth < 2
            ? factor * share * ratio * ratio * ratio * ratio * growth * growth * growth
            : Double.POSITIVE_INFINITY;
    return x + first + second + third + x * fourth;
  }
}
