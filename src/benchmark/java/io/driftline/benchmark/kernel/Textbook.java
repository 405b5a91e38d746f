package io.driftline.benchmark.kernel;

import org.ejml.simple.SimpleMatrix;

/** The Kalman filter as a textbook prints it. */
final class Textbook {
  private static final double Z = 1.959963984540054;

  private final SimpleMatrix transition;
  private final SimpleMatrix transposed;
  private final SimpleMatrix noise;
  private SimpleMatrix mean;
  private SimpleMatrix covariance;

  Textbook(double[][] g) {
    transition = new SimpleMatrix(g);
    transposed = transition.transpose();
    noise = SimpleMatrix.identity(g.length).scale(Workload.NOISE);
    mean = new SimpleMatrix(g.length, 1);
    covariance = SimpleMatrix.identity(g.length).scale(Workload.PRIOR);
  }

  /** Advances, predicts and learns; returns the upper end of the 95% interval. */
  double step(double y, double[] design) {
    SimpleMatrix h = new SimpleMatrix(1, design.length, true, design);
    mean = transition.mult(mean);
    covariance = transition.mult(covariance).mult(transition.transpose()).plus(noise);
    SimpleMatrix expected = h.mult(mean);
    SimpleMatrix variance = h.mult(covariance).mult(h.transpose()).plus(Workload.VARIANCE);
    SimpleMatrix gain = covariance.mult(h.transpose()).mult(variance.invert());
    mean = mean.plus(gain.scale(y - expected.get(0)));
    covariance = covariance.minus(gain.mult(h).mult(covariance));
    return expected.get(0) + Z * Math.sqrt(variance.get(0));
  }

  /** The same with the obvious savings: G' kept, no inverse, and a rank-one update. */
  double tidiedStep(double y, double[] design) {
    SimpleMatrix x = new SimpleMatrix(design);
    mean = transition.mult(mean);
    covariance = transition.mult(covariance).mult(transposed).plus(noise);
    SimpleMatrix cross = covariance.mult(x);
    double expected = x.dot(mean);
    double variance = x.dot(cross) + Workload.VARIANCE;
    SimpleMatrix gain = cross.divide(variance);
    mean = mean.plus(gain.scale(y - expected));
    covariance = covariance.minus(gain.mult(cross.transpose()));
    return expected + Z * Math.sqrt(variance);
  }
}
