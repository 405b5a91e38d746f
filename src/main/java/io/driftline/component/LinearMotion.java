package io.driftline.component;

import io.driftline.filter.Covariance;
import io.driftline.filter.Discretisation;
import io.driftline.filter.Evolution;

/** The motion of coefficients under one dense matrix. */
final class LinearMotion implements Motion {
  private final int at;
  private final int size;
  private final Discretisation flow;
  private final Evolution evolution;

  LinearMotion(int at, double[] matrix, Covariance noise, boolean continuous, Evolution evolution) {
    this.at = at;
    this.evolution = evolution;
    size = noise.size();
    flow = new Discretisation(matrix, noise, continuous);
  }

  @Override
  public void advance(
      double[] state, double[] values, double steps, double localSteps, double scale) {
    if (steps > 0) {
      flow.elapse(steps);
      evolution.transform(state, at, size, flow.transition());
      evolution.add(state, at, size, flow.noise(), scale);
    }
  }

  /** Adds the effect of pushing one coefficient at this rate throughout the last advance. */
  void push(double[] state, int coefficient, double rate) {
    for (int i = 0; i < size; i++) {
      state[at + i] += flow.response()[i * size + coefficient] * rate;
    }
  }
}
