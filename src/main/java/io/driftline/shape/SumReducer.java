package io.driftline.shape;

import io.driftline.learner.Event;
import java.nio.DoubleBuffer;

/** A sum or a mean. Packed as the count, then the parts of the sum. */
final class SumReducer implements Reducer {
  private final boolean mean;
  private final ExactSum sum = new ExactSum();
  private double count;

  SumReducer(boolean mean) {
    this.mean = mean;
  }

  @Override
  public void add(Event event, double value) {
    count++;
    sum.add(value);
  }

  @Override
  public double[] pack() {
    double[] parts = sum.parts();
    return DoubleBuffer.allocate(1 + parts.length).put(count).put(parts).array();
  }

  @Override
  public void merge(double[] packed) {
    count += packed[0];
    for (int i = 1; i < packed.length; i++) {
      sum.add(packed[i]);
    }
  }

  @Override
  public double result() {
    if (count == 0) {
      return Double.NaN;
    }
    return mean ? meanOf(sum.value()) : sum.value();
  }

  /** Corrects the rounding of the division, so that a price that never moves stays that price. */
  private double meanOf(double total) {
    double rough = total / count;
    double product = rough * count;
    ExactSum rest = new ExactSum();
    for (double part : sum.parts()) {
      rest.add(part);
    }
    rest.add(-product);
    rest.add(-Math.fma(rough, count, -product));
    return rough + rest.value() / count;
  }
}
