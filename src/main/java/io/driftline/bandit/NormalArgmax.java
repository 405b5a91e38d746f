package io.driftline.bandit;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * The largest of independent normal variables wins. Arm a does so with probability ∫ φₐ(x) Π Φᵦ(x)
 * dx, the product being over the other arms; quadrature gives it to about 1e-6.
 */
final class NormalArgmax implements ArmDistribution {
  /** The standard deviations beyond which a normal variable is taken never to fall. */
  static final double REACH = 6.5;

  // Gauss-Legendre on [0, 1].
  private static final double[] NODES = {
    0.03376524289842399, 0.16939530676686776, 0.38069040695840156,
    0.6193095930415985, 0.8306046932331322, 0.966234757101576
  };
  private static final double[] WEIGHTS = {
    0.08566224618958516, 0.1803807865240693, 0.2339569672863455,
    0.2339569672863455, 0.1803807865240693, 0.08566224618958516
  };

  // One probability takes hundreds of values of Φ, so they are interpolated from a table.
  private static final int KNOTS_PER_UNIT = 32;
  private static final int KNOTS = (int) (2 * REACH * KNOTS_PER_UNIT) + 2;
  private static final double[] CUMULATIVE = new double[KNOTS];
  private static final double[] SLOPE = new double[KNOTS];

  static {
    NormalDistribution normal = NormalDistribution.of(0, 1);
    for (int i = 0; i < KNOTS; i++) {
      double z = (double) i / KNOTS_PER_UNIT - REACH;
      CUMULATIVE[i] = normal.cumulativeProbability(z);
      SLOPE[i] = normal.density(z) / KNOTS_PER_UNIT;
    }
  }

  private final double[] mean;
  private final double[] deviation;
  private final double panel;

  NormalArgmax(double[] mean, double[] deviation) {
    this.mean = mean;
    this.deviation = deviation;
    // In standard deviations. The largest of n variables concentrates as 1 / √(log n).
    panel = 2.2 / Math.sqrt(Math.log(Math.max(3, mean.length)));
  }

  @Override
  public int draw(UniformRandomProvider random) {
    ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
    int winner = 0;
    int tied = 0;
    double best = Double.NEGATIVE_INFINITY;
    for (int arm = 0; arm < mean.length; arm++) {
      // Measured from the first mean, so that a small deviation is not lost in a large one.
      double value = (mean[arm] - mean[0]) + deviation[arm] * normal.sample();
      if (value > best) {
        best = value;
        winner = arm;
        tied = 1;
      } else if (value == best && random.nextInt(++tied) == 0) {
        winner = arm;
      }
    }
    return winner;
  }

  @Override
  public double probability(int arm) {
    return Math.min(1, deviation[arm] > 0 ? integrate(arm) : probabilityOfKnown(arm));
  }

  private double probabilityOfKnown(int arm) {
    int tied = 0;
    for (int other = 0; other < mean.length; other++) {
      if (deviation[other] == 0 && mean[other] > mean[arm]) {
        return 0;
      }
      tied += deviation[other] == 0 && mean[other] == mean[arm] ? 1 : 0;
    }
    return othersBelow(arm, 0) / tied;
  }

  /** Each panel is as narrow as the narrowest arm still in reach, so any mix of scales is met. */
  private double integrate(int arm) {
    double from = Double.NEGATIVE_INFINITY;
    for (int other = 0; other < mean.length; other++) {
      from = Math.max(from, mean[other] - mean[arm] - REACH * deviation[other]);
    }
    double sum = 0;
    while (from < REACH * deviation[arm]) {
      double width = panelWidth(arm, from);
      for (int i = 0; i < NODES.length; i++) {
        double x = from + width * NODES[i];
        double z = x / deviation[arm];
        sum += width * WEIGHTS[i] * Math.exp(-z * z / 2) * othersBelow(arm, x);
      }
      from = Math.max(from + width, Math.nextUp(from));
    }
    return sum / (deviation[arm] * Math.sqrt(2 * Math.PI));
  }

  private double panelWidth(int arm, double from) {
    double narrowest = deviation[arm];
    for (int other = 0; other < mean.length; other++) {
      if (from < mean[other] - mean[arm] + REACH * deviation[other]) {
        narrowest = Math.min(narrowest, deviation[other]);
      }
    }
    return narrowest * panel;
  }

  /** The probability that every other uncertain arm is below this arm's mean plus {@code x}. */
  private double othersBelow(int arm, double x) {
    double product = 1;
    for (int other = 0; other < mean.length; other++) {
      if (other != arm && deviation[other] > 0) {
        product *= cumulative((x - (mean[other] - mean[arm])) / deviation[other]);
      }
    }
    return product;
  }

  /** Cubic Hermite interpolation, within 2e-9 of Φ. */
  private static double cumulative(double z) {
    if (!(Math.abs(z) < REACH)) {
      return z > 0 ? 1 : 0;
    }
    double position = (z + REACH) * KNOTS_PER_UNIT;
    int i = (int) position;
    double t = position - i;
    double rise = CUMULATIVE[i + 1] - CUMULATIVE[i];
    double cubic = SLOPE[i] + SLOPE[i + 1] - 2 * rise;
    return CUMULATIVE[i] + t * (SLOPE[i] + t * (rise - SLOPE[i] - cubic + t * cubic));
  }
}
