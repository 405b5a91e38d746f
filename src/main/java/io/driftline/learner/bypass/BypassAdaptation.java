package io.driftline.learner.bypass;

import io.driftline.learner.SlotAllocator;

/** BYPASS's fixed point, after ADA-BYPASS's gradient step on the hyperparameters. */
final class BypassAdaptation implements Adaptation {
  // Bounds, as logarithms: on one step, and on how far rate and ε leave their settings.
  private static final double MOST_STEP = 0.5;
  private static final double RATE_RANGE = Math.log(1e5);
  private static final double EPSILON_RANGE = Math.log(4);

  private final NoiseRule.Bypass rule;
  private final FixedPoint fixedPoint;
  private final Sensitivities sensitivities;
  private final int rateShift;
  private final int epsilonShift;

  BypassAdaptation(NoiseRule.Bypass rule, int size, SlotAllocator slots) {
    this.rule = rule;
    fixedPoint = new FixedPoint(size, rule.iterations());
    sensitivities = new Sensitivities(size, slots);
    rateShift = slots.take("log change of the rate", 1);
    epsilonShift = slots.take("log change of epsilon", 1);
  }

  @Override
  public String meaning() {
    return "bypass";
  }

  @Override
  public double start(double[] state) {
    return rule.rate() / rule.shape();
  }

  @Override
  public void adapt(double[] state, double[] z, Innovation event) {
    if (rule.aggressiveness() == 0) {
      fixedPoint.solve(event, rule.shape(), rule.rate(), rule.epsilon());
      return;
    }
    double pull = rule.aggressiveness() * event.trust * event.error / event.variance();
    double rate =
        rule.rate() * step(state, rateShift, pull * sensitivities.toDrift(state, z), RATE_RANGE);
    double epsilon =
        rule.epsilon()
            * step(state, epsilonShift, pull * sensitivities.toEpsilon(state, z), EPSILON_RANGE);
    fixedPoint.solve(event, rule.shape(), rate, epsilon);
    sensitivities.update(state, z, event, fixedPoint.offsetSlope(event, epsilon));
  }

  /** Moves a logarithm in the state, and returns the factor it now stands for. */
  private static double step(double[] state, int at, double step, double range) {
    state[at] = limit(state[at] + limit(step, MOST_STEP), range);
    return Math.exp(state[at]);
  }

  private static double limit(double value, double size) {
    return Math.max(-size, Math.min(size, value));
  }
}
