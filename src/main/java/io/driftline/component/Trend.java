package io.driftline.component;

import io.driftline.Internal;
import io.driftline.filter.Column;
import io.driftline.filter.Covariance;
import io.driftline.filter.Evolution;
import java.util.List;

/** A level, its slope and the slope's own slope, up to an order. Damping shrinks the slopes. */
@Internal
public record Trend(int order, double damping, boolean continuous) implements Component {
  private static final List<String> NAMES = List.of("level", "slope", "curvature");

  public Trend {
    if (order < 1 || order > NAMES.size()) {
      throw new IllegalArgumentException("the order of a trend is 1, 2 or 3, not " + order);
    }
    if (!(damping > 0 && damping <= 1)) {
      throw new IllegalArgumentException("damping must be above 0 and at most 1");
    }
    if (order == 1 && damping < 1) {
      throw new IllegalArgumentException(
          "damping needs a slope: use order 2, or an autoregression for a level that decays");
    }
  }

  @Override
  public List<String> names() {
    return NAMES.subList(0, order);
  }

  @Override
  public int size() {
    return order;
  }

  @Override
  public String meaning(int coefficient) {
    return "trend";
  }

  @Override
  public double priorVariance(int coefficient) {
    return 4 * Math.pow(2.5e-3, coefficient);
  }

  @Override
  public double noiseShare(int coefficient) {
    return Math.pow(1e-3, coefficient);
  }

  @Override
  public boolean still() {
    return order == 1;
  }

  @Override
  public Component onClock(boolean continuous) {
    return new Trend(order, damping, continuous);
  }

  @Override
  public void design(Place place, double[] state, double[] values, Column column) {
    column.add(place.at(), 1);
  }

  @Override
  public Motion newMotion(Place place, Covariance noise, Evolution evolution) {
    if (still()) {
      return Component.super.newMotion(place, noise, evolution);
    }
    double[] matrix = new double[order * order];
    matrix[0] = continuous ? 0 : 1;
    for (int i = 1; i < order; i++) {
      matrix[(i - 1) * order + i] = continuous ? 1 : damping;
      matrix[i * order + i] = continuous ? Math.log(damping) : damping;
    }
    return new LinearMotion(place.at(), matrix, noise, continuous, evolution);
  }
}
