package io.driftline.learner.auto;

/** How the four moving coefficients change over some steps, in closed form. A reusable buffer. */
final class Transition {
  // The slope fades slowly, so that a long gap does not carry a trend without limit.
  private static final double SLOPE_DECAY = 0.001;

  private final Dynamics dynamics;
  private double steps = Double.NaN;
  private double carry;
  private double fade;
  private double cos;
  private double sin;

  double levelNoise;
  double crossNoise;
  double slopeNoise;
  double cycleNoise;

  Transition(Dynamics dynamics) {
    this.dynamics = dynamics;
  }

  void span(double newSteps) {
    if (newSteps == steps) {
      return;
    }
    steps = newSteps;
    double decay = SLOPE_DECAY;
    fade = Math.exp(-decay * steps);
    carry = -Math.expm1(-decay * steps) / decay;
    double squared = carry * (1 + fade) / 2;
    double integral =
        decay * steps < 1e-3
            ? steps * steps * steps / 3
            : (steps - 2 * carry + squared) / (decay * decay);
    levelNoise = dynamics.level() * steps + dynamics.slope() * integral;
    crossNoise = dynamics.slope() * carry * carry / 2;
    slopeNoise = dynamics.slope() * squared;
    double survival = Math.pow(dynamics.persistence(), steps);
    cos = survival * Math.cos(dynamics.turn() * steps);
    sin = survival * Math.sin(dynamics.turn() * steps);
    cycleNoise = cycleVariance() * (1 - survival * survival);
  }

  /** The cycle's stationary variance. */
  double cycleVariance() {
    return dynamics.cycle() / (1 - dynamics.persistence() * dynamics.persistence());
  }

  /** Moves the four numbers that start at {@code at}, {@code stride} apart. */
  void apply(double[] numbers, int at, int stride) {
    double slope = numbers[at + stride];
    double first = numbers[at + 2 * stride];
    double second = numbers[at + 3 * stride];
    numbers[at] += carry * slope;
    numbers[at + stride] = fade * slope;
    numbers[at + 2 * stride] = cos * first + sin * second;
    numbers[at + 3 * stride] = cos * second - sin * first;
  }
}
