package io.driftline.family.multinomial;

import io.driftline.family.Observation;
import io.driftline.family.Outcome;
import io.driftline.family.Signals;
import io.driftline.family.Update;
import io.driftline.filter.Signal;
import io.driftline.math.Cholesky;
import io.driftline.math.Cubature;
import java.util.Arrays;

/**
 * The posterior of the multinomial's signal, kept as the normal z = position + frame · u for a
 * standard u, in the coordinates of {@link MultinomialMode}. A workspace for one thread.
 */
final class MultinomialPosterior {
  double logEvidence;

  private final int size;
  private final MultinomialMode mode;
  private final Cubature cubature;
  private final Cholesky spreadRoot;
  private final double[] frame;
  private final double[] product;
  private final double[] point;
  private final double[] first;
  private final double[] second;
  private double logVolume;

  MultinomialPosterior(int size, Cubature cubature) {
    this.size = size;
    this.cubature = cubature;
    mode = new MultinomialMode(size);
    spreadRoot = new Cholesky(size);
    frame = new double[size * size];
    product = new double[size * size];
    point = new double[size];
    first = new double[size];
    second = new double[size * size];
  }

  /** False if moments were asked for, but only the mode could be had. */
  boolean solve(Update update, Signal prior, Observation seen, double weight) {
    mode.given(prior, seen, weight);
    if (update == Update.TAYLOR) {
      mode.stepOnce();
    } else {
      mode.climb();
    }
    Arrays.fill(frame, 0);
    for (int i = 0; i < size; i++) {
      frame[i * (size + 1)] = 1;
      mode.precisionRoot.solve(frame, i * size);
    }
    logVolume = -mode.precisionRoot.logDeterminant();
    logEvidence = mode.logJoint(mode.position) + logVolume;
    if (update != Update.MOMENTS) {
      return true;
    }
    // The likelihood bends by about the signal's deviation, times its share of the precision.
    mapFrame();
    double widest = 0;
    for (int i = 0; i < size; i++) {
      widest = Math.max(widest, spreadRoot.dot(product, i, product, i));
    }
    double roughness = Math.sqrt(widest * Math.min(1, widest - 2 * logVolume));
    Cubature.Rule rule = cubature.forRoughness(roughness);
    boolean integrated = Math.abs(logEvidence) < 1e9 && refine(rule);
    // A wide posterior is far from the normal at its mode, so the points follow its moments.
    for (int pass = 1; integrated && pass < Math.min(roughness, 4); pass++) {
      refine(rule);
    }
    return integrated;
  }

  Outcome writeTo(Signal signal) {
    mode.priorRoot.map(mode.priorMean, mode.position, 0, signal.updatedMean);
    mapFrame();
    for (int i = 0; i < size * size; i++) {
      signal.updatedCovariance[i] = spreadRoot.dot(product, i / size, product, i % size);
    }
    return Signals.check(signal);
  }

  /** Moves the normal to the moments that the rule finds; false if a few points decide them. */
  private boolean refine(Cubature.Rule rule) {
    double[] points = rule.points();
    double peak = mode.logJoint(mode.position);
    double total = 0;
    double squares = 0;
    double plainSquares = 0;
    Arrays.fill(first, 0);
    Arrays.fill(second, 0);
    for (int p = 0; p < rule.weights().length; p++) {
      for (int i = 0; i < size; i++) {
        point[i] = mode.position[i] + spreadRoot.dot(frame, i, points, p);
      }
      double departure = mode.logJoint(point) - peak + 0.5 * spreadRoot.dot(points, p, points, p);
      double mass = rule.weights()[p] * Math.exp(departure);
      total += mass;
      squares += mass * mass;
      plainSquares += rule.weights()[p] * rule.weights()[p];
      for (int i = 0; i < size; i++) {
        double moment = mass * points[p * size + i];
        first[i] += moment;
        for (int j = 0; j <= i; j++) {
          second[i * size + j] += moment * points[p * size + j];
        }
      }
    }
    for (int i = 0; i < size; i++) {
      first[i] /= total;
      for (int j = 0; j <= i; j++) {
        second[i * size + j] = second[i * size + j] / total - first[i] * first[j];
      }
    }
    if (!(squares < 10 * plainSquares * total * total) || spreadRoot.factor(second, 0) < size) {
      return false;
    }
    logEvidence = peak + logVolume + Math.log(total);
    logVolume += spreadRoot.logDeterminant();
    for (int i = 0; i < size; i++) {
      mode.position[i] += spreadRoot.dot(frame, i, first, 0);
    }
    multiply(frame, spreadRoot.entries);
    System.arraycopy(product, 0, frame, 0, frame.length);
    return true;
  }

  /** Sets the product to a root of the signal's posterior covariance. */
  private void mapFrame() {
    multiply(mode.priorRoot.entries, frame);
  }

  private void multiply(double[] left, double[] right) {
    for (int i = 0; i < size * size; i++) {
      product[i] = 0;
      for (int k = 0; k < size; k++) {
        product[i] += left[i / size * size + k] * right[k * size + i % size];
      }
    }
  }
}
