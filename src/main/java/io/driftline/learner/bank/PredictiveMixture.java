package io.driftline.learner.bank;

import io.driftline.family.Prediction;
import io.driftline.math.Normal;
import java.util.Arrays;

/**
 * Mixes the predictions of a bank's candidates. Means, densities and scores are exact. An end of
 * the interval is that of a mixture of normals, each matching one candidate's mean and that end; it
 * is whole if the candidates' ends all are, as they are for counts.
 */
final class PredictiveMixture {
  private static final double NEGLIGIBLE = 1e-4;
  private static final int BISECTIONS = 12;

  private final Prediction[] parts;
  private final double tail;
  private final double reach;

  PredictiveMixture(ModelBank bank, double level) {
    parts = new Prediction[bank.candidates().size()];
    Arrays.setAll(parts, i -> new Prediction(level, bank.responses(), bank.signals()));
    tail = (1 - level) / 2;
    reach = Normal.score(1 - tail, tail);
  }

  double level() {
    return parts[0].level;
  }

  Prediction part(int candidate) {
    return parts[candidate];
  }

  void mix(double[] weights, Prediction out) {
    MixtureMoments signal = new MixtureMoments(out.signalMean, out.signalVariance);
    double peak = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < parts.length; i++) {
      peak = Math.max(peak, parts[i].logDensity);
      if (weights[i] > NEGLIGIBLE) {
        signal.add(weights[i], parts[i].signalMean, parts[i].signalVariance);
      }
    }
    double density = 0;
    for (int i = 0; i < parts.length; i++) {
      density += weights[i] * Math.exp(parts[i].logDensity - peak);
    }
    out.logDensity = Double.isFinite(peak) ? peak + Math.log(density) : peak;
    for (int entry = 0; entry < out.mean.length; entry++) {
      out.mean[entry] = mean(weights, entry);
      out.score[entry] = score(weights, entry);
      out.lower[entry] = end(weights, entry, -1);
      out.upper[entry] = end(weights, entry, 1);
    }
  }

  private double mean(double[] weights, int entry) {
    double sum = 0;
    double total = 0;
    for (int i = 0; i < parts.length; i++) {
      if (weights[i] > NEGLIGIBLE && Double.isFinite(parts[i].mean[entry])) {
        sum += weights[i] * parts[i].mean[entry];
        total += weights[i];
      }
    }
    return sum / total;
  }

  private double score(double[] weights, int entry) {
    if (Double.isNaN(parts[0].score[entry])) {
      return Double.NaN;
    }
    double below = 0;
    double above = 0;
    for (int i = 0; i < parts.length; i++) {
      double score = parts[i].score[entry];
      double beyond = Normal.above(Math.abs(score));
      below += weights[i] * (score < 0 ? beyond : 1 - beyond);
      above += weights[i] * (score < 0 ? 1 - beyond : beyond);
    }
    return Normal.score(below, above);
  }

  /** Works on values multiplied by {@code side}, so that either end is an upper one. */
  private double end(double[] weights, int entry, int side) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    boolean whole = true;
    for (int i = 0; i < parts.length; i++) {
      if (weights[i] > NEGLIGIBLE) {
        double end = ownEnd(i, entry, side);
        low = Math.min(low, end);
        high = Math.max(high, end);
        whole &= end == Math.rint(end);
      }
    }
    if (!(high > low)) {
      return side * low;
    }
    // Steps that double from the narrowest end, so that one vague candidate costs no precision.
    double step = Math.max(Math.ulp(low), Math.min(high - low, width(weights, entry)));
    while (low + step < high && excess(weights, entry, side, low + step) > 0) {
      low += step;
      step *= 2;
    }
    high = Math.min(high, low + step);
    for (int i = 0; i < BISECTIONS; i++) {
      double middle = (low + high) / 2;
      if (excess(weights, entry, side, middle) > 0) {
        low = middle;
      } else {
        high = middle;
      }
    }
    double end = (low + high) / 2;
    return side * (whole ? Math.rint(end) : end) + 0.0;
  }

  private double width(double[] weights, int entry) {
    double narrowest = Double.POSITIVE_INFINITY;
    for (int i = 0; i < parts.length; i++) {
      double width = parts[i].upper[entry] - parts[i].lower[entry];
      if (weights[i] > NEGLIGIBLE && width > 0) {
        narrowest = Math.min(narrowest, width);
      }
    }
    return narrowest;
  }

  /** How much more than the wanted tail lies beyond {@code point}. */
  private double excess(double[] weights, int entry, int side, double point) {
    double excess = 0;
    for (int i = 0; i < parts.length; i++) {
      if (weights[i] > NEGLIGIBLE) {
        double end = ownEnd(i, entry, side);
        double width = parts[i].upper[entry] - parts[i].lower[entry];
        double arm = end - side * parts[i].mean[entry];
        // A skewed or degenerate prediction may have its mean outside its interval, or none.
        arm = arm > 0 ? arm : Math.max(width / 2, Double.MIN_NORMAL);
        excess += weights[i] * (Normal.above(reach * (1 + (point - end) / arm)) - tail);
      }
    }
    return excess;
  }

  private double ownEnd(int candidate, int entry, int side) {
    return side > 0 ? parts[candidate].upper[entry] : -parts[candidate].lower[entry];
  }
}
