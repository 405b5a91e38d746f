package io.driftline.family.scalar;

import io.driftline.math.Quadrature;
import io.driftline.math.SpecialFunctions;

/**
 * The posterior of a scalar signal with a normal prior: its mode, or its moments and the evidence.
 * The last integral is kept, so a prediction and the update that follows it share one.
 */
public final class ScalarPosterior {
  final LogLikelihood curve;

  public double mean;
  public double variance;

  /** The log of the weighted likelihood's average over the prior; set by {@link #integrate}. */
  public double logEvidence;

  private final Quadrature quadrature = new Quadrature(this::logJoint);
  private double priorMean;
  private double priorVariance;
  private double weight;
  private double mode;
  private boolean integrated;

  ScalarPosterior(LogLikelihood curve) {
    this.curve = curve;
  }

  /** Sets the problem that the other methods solve. */
  public ScalarPosterior given(
      double mean, double variance, double y, double trials, double weight) {
    integrated &=
        mean == priorMean
            && variance == priorVariance
            && y == curve.y
            && trials == curve.trials
            && weight == this.weight;
    priorMean = mean;
    priorVariance = variance;
    this.weight = weight;
    curve.observe(y, trials);
    return this;
  }

  /** One scoring step from the prior mean; false if it starts or ends outside the usable range. */
  boolean step() {
    integrated = false;
    if (!curve.usable(priorMean)) {
      return false;
    }
    curve.differentiate(priorMean);
    variance = 1 / (1 / priorVariance + weight * curve.information(priorMean));
    mean = priorMean + variance * weight * curve.gradient;
    return curve.usable(mean) && (variance > 0 || priorVariance == 0);
  }

  /** Sets the mean to the mode, and the variance from the curvature there. */
  void findMode() {
    integrated = false;
    if (isCertain()) {
      mean = priorMean;
      variance = priorVariance;
      return;
    }
    double start = curve.start(priorMean, weight * priorVariance);
    double slope = slope(start);
    double direction = slope < 0 ? -1 : 1;
    // Newton's method on the distance from the start, kept inside a bracket that it must shrink.
    double distance = 0;
    double near = 0;
    double far = Double.POSITIVE_INFINITY;
    double lastMove = Double.POSITIVE_INFINITY;
    for (int i = 0; i < 600; i++) {
      double move = direction * slope * variance;
      double next = distance + move;
      if (move * move < 1e-12 * variance || (Math.abs(move) < 1e-15 * distance && variance > 0)) {
        distance = next;
        break;
      }
      if (!(next > near && next < far && Math.abs(move) < 0.7 * lastMove)) {
        next = between(near, far);
      }
      if (next == near || next == far) {
        break;
      }
      lastMove = Math.abs(next - distance);
      distance = next;
      slope = slope(start + direction * distance);
      if (direction * slope > 0) {
        near = distance;
      } else {
        far = distance;
      }
    }
    mean = start + direction * distance;
  }

  /** Sets the posterior's mean and variance, and the evidence. */
  public void integrate() {
    if (integrated) {
      return;
    }
    findMode();
    if (isCertain()) {
      logEvidence = weight * curve.log(priorMean);
    } else {
      mode = mean;
      double logArea = quadrature.integrate(Math.sqrt(variance));
      logEvidence = logArea - 0.5 * Math.log(priorVariance) - SpecialFunctions.LOG_ROOT_TWO_PI;
      mean = mode + quadrature.mean;
      variance = quadrature.variance;
    }
    integrated = true;
  }

  /** Whether the prior is too narrow for doubles to tell it from a point. */
  boolean isCertain() {
    return priorVariance <= 1e-30 * priorMean * priorMean + 1e-200;
  }

  private static double between(double near, double far) {
    if (far == Double.POSITIVE_INFINITY) {
      return near > 0 ? 2 * near : 1;
    }
    if (near == 0) {
      return far > 1e3 ? Math.sqrt(far) : far / 4;
    }
    return far > 4 * near ? Math.sqrt(near) * Math.sqrt(far) : (near + far) / 2;
  }

  /** The slope of the log posterior. It also sets the variance to the inverse curvature. */
  private double slope(double signal) {
    curve.differentiate(signal);
    double curvature = curve.curvature >= 0 ? curve.curvature : curve.information(signal);
    double precision = 1 / priorVariance;
    variance = 1 / (precision + weight * curvature);
    return weight * curve.gradient - (signal - priorMean) * precision;
  }

  private double logJoint(double fromMode) {
    double fromPrior = mode - priorMean + fromMode;
    return weight * curve.log(mode + fromMode) - 0.5 * fromPrior * fromPrior / priorVariance;
  }
}
