package io.driftline.math;

/** The probabilities of categories, from the log odds of each against the last. */
public final class Softmax {
  private Softmax() {}

  /** Writes the log of every category's probability: one more than there are signals. */
  public static void logShares(double[] signal, double[] out) {
    int last = out.length - 1;
    int top = last;
    out[last] = 0;
    for (int i = 0; i < last; i++) {
      out[i] = signal[i];
      top = out[i] > out[top] ? i : top;
    }
    double largest = out[top];
    double others = 0;
    for (int i = 0; i <= last; i++) {
      others += i == top ? 0 : Math.exp(out[i] - largest);
    }
    double logSum = SpecialFunctions.log1p(others);
    for (int i = 0; i <= last; i++) {
      out[i] = out[i] - largest - logSum;
    }
  }

  /** log(p / (1 − p)) of one category. */
  public static double logOdds(double[] logShares, int category) {
    if (logShares[category] < -1e-6) {
      return logShares[category] - SpecialFunctions.log1p(-Math.exp(logShares[category]));
    }
    double logOthers = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < logShares.length; i++) {
      logOthers = i == category ? logOthers : SpecialFunctions.logSum(logOthers, logShares[i]);
    }
    return logShares[category] - logOthers;
  }
}
