package io.driftline.family.scalar;

import io.driftline.math.GaussHermite;
import io.driftline.math.Normal;
import io.driftline.math.QuantileSearch;

/** The Poisson-lognormal distribution, with small counts read from a table that grows on demand. */
final class PoissonPredictive extends MonotonePredictive {
  /** The counts in the table. From here on the expansion is accurate. */
  private static final int COUNTS = 40;

  /** From here on the expansion can mostly place a quantile, for less. */
  private static final int SMALL = 16;

  private static final int MOST_NODES = 384;

  /** The table's error is about 1e-8, so it cannot speak for tails much smaller than this. */
  private static final double SMALLEST_TAIL = 1e-4;

  private final double[] rates = new double[MOST_NODES];

  /** For each node, its weight times rate^y exp(−rate) at the last y in the table. */
  private final double[] terms = new double[MOST_NODES];

  private final double[] cumulative = new double[COUNTS];
  private int nodes;
  private int filled;
  private double inverseFactorial;

  PoissonPredictive() {
    super(Poisson.LogRate::new);
  }

  @Override
  public SignalPredictive given(double mean, double variance, double trials) {
    filled = 0;
    return super.given(mean, variance, trials);
  }

  @Override
  public double quantile(double z) {
    double guess = Math.exp(signalMean + z * spread());
    if (guess < SMALL && Math.abs(z) < 3.7 && hasTable()) {
      double probability = Normal.cdf(z);
      for (int y = 0; y < COUNTS; y++) {
        if (cumulative(y) >= probability) {
          return y;
        }
      }
    }
    // The skewness of the Poisson noise pulls both ends below the lognormal's.
    double noise = 1 / (1 + signalVariance * guess);
    return QuantileSearch.find(this, z, guess - 0.5 - noise * (z * z + 0.5) / 3);
  }

  @Override
  public double score(double y, double logDensity) {
    if (y < COUNTS && (y < SMALL || !expansionSuffices(y)) && hasTable()) {
      double middle = (cumulative((int) y) + (y > 0 ? cumulative((int) y - 1) : 0)) / 2;
      if (middle > SMALLEST_TAIL && middle < 1 - SMALLEST_TAIL) {
        return Normal.quantile(middle);
      }
    }
    return super.score(y, logDensity);
  }

  private boolean hasTable() {
    if (filled == 0 && signalMean < 12 && signalVariance < 25) {
      placeNodes();
      double sum = 0;
      for (int i = 0; i < nodes; i++) {
        terms[i] *= Math.exp(-rates[i]);
        sum += terms[i];
      }
      cumulative[filled++] = sum;
      inverseFactorial = 1;
    }
    return filled > 0;
  }

  /** Gauss-Hermite under a narrow prior; else a grid fine enough for the Poisson's own width. */
  private void placeNodes() {
    double deviation = Math.sqrt(signalVariance);
    double roughness = signalVariance * Math.min(COUNTS, 3 + Math.exp(signalMean + 3 * deviation));
    if (roughness < 0.5) {
      GaussHermite rule = GaussHermite.of(3 + (int) (11 * Math.sqrt(roughness)));
      nodes = rule.nodes.length;
      for (int i = 0; i < nodes; i++) {
        rates[i] = Math.exp(signalMean + deviation * rule.nodes[i]);
        terms[i] = rule.weights[i];
      }
      return;
    }
    double step = 1 / Math.sqrt(1 + roughness);
    int half = (int) (5.8 / step);
    nodes = 2 * half + 1;
    // Neighbouring rates, and the ratios of neighbouring weights, differ by constant factors.
    double growth = Math.exp(deviation * step);
    double shrinkage = 1 / growth;
    double decay = Math.exp(-0.5 * step * step);
    double ratio = decay;
    rates[half] = Math.exp(signalMean);
    terms[half] = step / Math.sqrt(2 * Math.PI);
    for (int i = 1; i <= half; i++) {
      rates[half + i] = rates[half + i - 1] * growth;
      rates[half - i] = rates[half - i + 1] * shrinkage;
      terms[half + i] = terms[half + i - 1] * ratio;
      terms[half - i] = terms[half + i];
      ratio *= decay * decay;
    }
  }

  private double cumulative(int y) {
    for (; filled <= y; filled++) {
      double sum = 0;
      for (int i = 0; i < nodes; i++) {
        terms[i] *= rates[i];
        sum += terms[i];
      }
      inverseFactorial /= filled;
      cumulative[filled] = cumulative[filled - 1] + sum * inverseFactorial;
    }
    return cumulative[y];
  }
}
