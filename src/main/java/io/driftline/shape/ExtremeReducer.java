package io.driftline.shape;

import io.driftline.learner.Event;

/** The least or the greatest value. Packed as that value. */
final class ExtremeReducer implements Reducer {
  private final boolean greatest;
  private double extreme = Double.NaN;

  ExtremeReducer(boolean greatest) {
    this.greatest = greatest;
  }

  @Override
  public void add(Event event, double value) {
    offer(value);
  }

  @Override
  public double[] pack() {
    return new double[] {extreme};
  }

  @Override
  public void merge(double[] packed) {
    offer(packed[0]);
  }

  @Override
  public double result() {
    return extreme;
  }

  private void offer(double value) {
    if (Double.isNaN(extreme)) {
      extreme = value;
    } else if (!Double.isNaN(value)) {
      extreme = greatest ? Math.max(extreme, value) : Math.min(extreme, value);
    }
  }
}
