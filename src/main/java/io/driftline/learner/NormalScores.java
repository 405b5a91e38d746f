package io.driftline.learner;

import io.driftline.Internal;
import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.InverseErfc;

/** Between tail probabilities and standard normal scores. */
@Internal
public final class NormalScores {
  private static final double ROOT_TWO = Math.sqrt(2);

  private NormalScores() {}

  /** The probability above {@code score}. */
  public static double above(double score) {
    return 0.5 * Erfc.value(score / ROOT_TWO);
  }

  /** The finite score with these probabilities below and above it, read from the smaller one. */
  public static double of(double below, double above) {
    double tail = Math.max(Double.MIN_NORMAL, Math.min(below, above));
    double size = ROOT_TWO * InverseErfc.value(2 * tail);
    return below < above ? -size : size;
  }
}
