package io.driftline.benchmark.papers;

import org.apache.commons.statistics.distribution.TruncatedNormalDistribution;
import org.ejml.simple.SimpleMatrix;

/** Algorithm 2 of Salas, Roberts and Osborne as printed, with switches for two repairs. */
final class PrintedBypass {
  /** Each reading includes the repairs of those before it. */
  enum Reading {
    PRINTED,
    /** Equations 17 and 19 as they follow from the paper's model. */
    DERIVED,
    /** The last event's μ is left out of the prediction. */
    NO_OFFSET
  }

  /** A normal prediction. */
  record Guess(double mean, double variance) {}

  private static final double AGGRESSIVENESS = 1e-3;
  private static final double LEAST = 1e-8;

  private final Reading reading;
  private final SimpleMatrix identity;
  private SimpleMatrix weights;
  private SimpleMatrix covariance;
  private SimpleMatrix weightGradient;
  private SimpleMatrix covarianceGradient;
  private double shape = 1000;
  private double rate = 1;
  private double epsilon = 1.25;
  private double drift = rate / shape;
  private double noise = 1 / 500.0;
  private double offset;
  private double offsetVariance = epsilon * epsilon * (1 + epsilon / 3) / (1 + epsilon);

  PrintedBypass(Reading reading, int size) {
    this.reading = reading;
    identity = SimpleMatrix.identity(size);
    weights = new SimpleMatrix(size, 1);
    covariance = new SimpleMatrix(size, size);
    weightGradient = new SimpleMatrix(size, 1);
    covarianceGradient = identity;
  }

  /** Predicts y, then learns from it. */
  Guess step(double y, double... inputs) {
    SimpleMatrix x = new SimpleMatrix(inputs);
    double error = y - x.dot(weights);
    double mean = x.dot(weights) + (reading == Reading.NO_OFFSET ? 0 : offset);
    Guess guess = new Guess(mean, x.dot(prior().mult(x)) + noise);

    double step = AGGRESSIVENESS / noise * x.dot(weightGradient) * (y - mean);
    shape = Math.max(LEAST, shape + step);
    rate = Math.max(LEAST, rate + step);
    epsilon = Math.max(LEAST, epsilon + step);
    int rounds = 0;
    double change;
    do {
      change = iterate(x, error);
    } while (change > 1e-4 && ++rounds < 100);

    SimpleMatrix cross = prior().mult(x);
    SimpleMatrix gain = cross.divide(x.dot(cross) + noise);
    SimpleMatrix kept = identity.minus(gain.mult(x.transpose()));
    weights = weights.plus(error - offset, gain);
    covariance = kept.mult(prior());
    covarianceGradient = kept.mult(covarianceGradient).mult(kept.transpose());
    weightGradient =
        kept.mult(weightGradient).plus((error - offset) / noise, covarianceGradient.mult(x));
    return guess;
  }

  private SimpleMatrix prior() {
    return covariance.plus(drift, identity);
  }

  /** One round of the fixed point; returns how far it moved. */
  private double iterate(SimpleMatrix x, double error) {
    SimpleMatrix cross = prior().mult(x);
    double signal = x.dot(cross);
    double total = signal + noise;
    double pull = (error - offset) / total;
    double surprise = pull * pull - 1 / total;
    int k = x.getNumRows();
    double newDrift =
        reading == Reading.PRINTED
            ? Math.max(LEAST, 2 * rate + k * drift + cross.dot(cross) * surprise) / (2 * shape)
            : (2 * rate + k * drift + drift * drift * x.dot(x) * surprise) / (2 * shape + k);
    double root = Math.sqrt(Math.pow(noise * pull, 2) + signal * noise / total + offsetVariance);
    double newNoise = reading == Reading.PRINTED ? root * besselRatio(root) : root;
    double deviation = Math.sqrt(noise);
    double reach = epsilon + 30 * deviation;
    double residual = Math.max(-reach, Math.min(reach, error - signal * pull));
    var truncated = TruncatedNormalDistribution.of(residual, deviation, -epsilon, epsilon);
    double change = Math.abs(newNoise / noise - 1) + Math.abs(truncated.getMean() - offset);
    drift = newDrift;
    noise = newNoise;
    offset = truncated.getMean();
    offsetVariance = truncated.getVariance();
    return change;
  }

  /** K₁(z) / K₀(z), from Kᵥ(z) = ∫ exp(−z cosh t) cosh(vt) dt by the trapezoid rule. */
  private static double besselRatio(double z) {
    double step = 0.4 / Math.max(1, Math.sqrt(z));
    double zeroth = 0.5;
    double first = 0.5;
    for (double t = step; z * (Math.cosh(t) - 1) < 30; t += step) {
      double weight = Math.exp(-z * (Math.cosh(t) - 1));
      zeroth += weight;
      first += weight * Math.cosh(t);
    }
    return first / zeroth;
  }
}
