package io.driftline.learner.auto;

import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * Student's t with an even number of degrees of freedom, for which the tail is a short sum. Finding
 * the ends of a mixture takes many tails.
 */
final class EvenT {
  private static final int MAX_FREEDOM = 40;
  private static final double[] LOG_PEAKS =
      IntStream.rangeClosed(1, MAX_FREEDOM)
          .mapToDouble(freedom -> TDistribution.of(freedom).logDensity(0))
          .toArray();
  private static final double[] QUANTILES =
      IntStream.rangeClosed(1, MAX_FREEDOM)
          .mapToDouble(freedom -> TDistribution.of(freedom).inverseSurvivalProbability(0.025))
          .toArray();

  private static final double[] RATIOS =
      IntStream.rangeClosed(1, MAX_FREEDOM / 2).mapToDouble(i -> (i - 0.5) / i).toArray();

  private EvenT() {}

  /** The point with 2.5% above it. */
  static double upperQuantile(int freedom) {
    return QUANTILES[freedom - 1];
  }

  static double logDensity(int freedom, double t) {
    return LOG_PEAKS[freedom - 1] - 0.5 * (freedom + 1) * Math.log(1 + t * t / freedom);
  }

  /** The probability above {@code t}, to full relative precision however small it is. */
  static double above(int freedom, double t) {
    double rest = freedom / (freedom + t * t);
    double sine = rest < 1e-17 ? Math.signum(t) : t / Math.sqrt(freedom + t * t);
    double term = 1;
    double head = 0;
    int index = 0;
    while (index < freedom / 2) {
      head += term;
      term *= rest * RATIOS[index++];
    }
    double tail = (1 - sine * head) / 2;
    if (tail > 1e-6) {
      return tail;
    }
    // The whole series sums to 1 / sine, so its remainder is the tail without cancellation.
    double remainder = 0;
    while (term > 1e-16 * remainder) {
      remainder += term;
      index++;
      term *= rest * (index - 0.5) / index;
    }
    return sine * remainder / 2;
  }
}
