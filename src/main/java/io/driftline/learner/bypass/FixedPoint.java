package io.driftline.learner.bypass;

/** The variational fixed point of BYPASS for one event, on scalars. */
final class FixedPoint {
  private static final double TOLERANCE = 1e-6;
  private static final double NUDGE = 1e-3;

  private final TruncatedNormal offset = new TruncatedNormal();
  private final int coefficients;
  private final int iterations;
  private double residual;

  FixedPoint(int coefficients, int iterations) {
    this.coefficients = coefficients;
    this.iterations = iterations;
  }

  /** Sets the event's drift, noise and offset, and returns the number of rounds it took. */
  int solve(Innovation event, double shape, double rate, double epsilon) {
    event.offset = 0;
    // A huge error has a second solution, in which the coefficients jump. Starting from a noise
    // that explains the error finds the one that treats it as an outlier.
    event.noise = Math.max(1, Math.abs(event.error));
    double offsetVariance = epsilon * epsilon * (1 + epsilon / 3) / (1 + epsilon);
    for (int round = 1; ; round++) {
      double signal = event.signalVariance();
      double total = signal + event.noise;
      double pull = (event.error - event.offset) / total;
      residual = event.error - signal * pull;

      // E‖wₜ − wₜ₋₁‖² for one step, which unlike the paper's expression is never negative.
      double drift = event.drift;
      double travel = drift * (coefficients + drift * event.exposure * (pull * pull - 1 / total));
      double newDrift = (2 * rate + travel) / (2 * shape + coefficients);

      // β is generalised inverse Gaussian with index −1/2, so its mean is 1/√ρ.
      double miss = event.noise * pull;
      double newNoise = Math.sqrt(miss * miss + signal * (event.noise / total) + offsetVariance);

      offset.set(residual, Math.sqrt(event.noise), epsilon);
      double change =
          Math.abs(newDrift / drift - 1)
              + Math.abs(newNoise / event.noise - 1)
              + Math.abs(offset.mean - event.offset);
      event.drift = newDrift;
      event.noise = newNoise;
      event.offset = offset.mean;
      offsetVariance = offset.variance;
      if (change < TOLERANCE || round >= iterations) {
        return round;
      }
    }
  }

  /** ∂μ / ∂ log ε for the event just solved, the rest held fixed. */
  double offsetSlope(Innovation event, double epsilon) {
    double deviation = Math.sqrt(event.noise);
    offset.set(residual, deviation, epsilon);
    double before = offset.mean;
    offset.set(residual, deviation, epsilon * (1 + NUDGE));
    return (offset.mean - before) / NUDGE;
  }
}
