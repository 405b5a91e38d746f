package io.driftline.component;

import io.driftline.Internal;
import io.driftline.filter.Column;
import io.driftline.filter.Covariance;
import io.driftline.filter.Evolution;
import java.util.List;

/**
 * A latent autoregression of order one, x ← φx, whose state is (x, φ). The product is linearised
 * about the means, for the whole of a gap at once.
 */
@Internal
public record LearntAutoregression(boolean continuous) implements Component {
  private static final double LEAST_CONTINUOUS_COEFFICIENT = 1e-3;

  @Override
  public List<String> names() {
    return List.of("ar", "ar.coefficient");
  }

  @Override
  public int size() {
    return 2;
  }

  @Override
  public String meaning(int coefficient) {
    return "autoregression";
  }

  @Override
  public double priorMean(int coefficient) {
    return coefficient == 0 ? 0 : 0.8;
  }

  @Override
  public double priorVariance(int coefficient) {
    return coefficient == 0 ? 1 : 0.04;
  }

  @Override
  public double noiseShare(int coefficient) {
    return coefficient == 0 ? 10 : 0;
  }

  @Override
  public boolean takesNoise(int coefficient) {
    return coefficient == 0;
  }

  @Override
  public boolean scales(int coefficient) {
    return coefficient == 0;
  }

  @Override
  public Component onClock(boolean continuous) {
    return new LearntAutoregression(continuous);
  }

  @Override
  public void design(Place place, double[] state, double[] values, Column column) {
    column.add(place.at(), 1);
  }

  @Override
  public Motion newMotion(Place place, Covariance noise, Evolution evolution) {
    if (noise.get(1, 1) > 0) {
      throw new IllegalArgumentException(
          "a learnt coefficient takes no noise: give one number, for the process itself");
    }
    int at = place.at();
    return (state, values, steps, localSteps, scale) -> {
      if (steps > 0) {
        // An estimate outside the stable range would explode over a long gap.
        double least = continuous ? LEAST_CONTINUOUS_COEFFICIENT : -1;
        double phi = Math.max(least, Math.min(1, state[at + 1]));
        double elapsed = continuous ? steps : Math.rint(steps);
        double decay = Math.pow(phi, elapsed);
        double mean = state[at];
        evolution.transformPair(
            state, at, decay, elapsed * Math.pow(phi, elapsed - 1) * mean, 0, 1);
        state[at] = decay * mean;
        evolution.add(state, at, noise, scale * accumulated(phi, elapsed));
      }
    };
  }

  // The sum or integral of φ^(2s) over the elapsed time.
  private double accumulated(double phi, double elapsed) {
    double rate = 2 * Math.log(Math.abs(phi));
    if (rate == 0) {
      return elapsed;
    }
    return Math.expm1(rate * elapsed) / (continuous ? rate : Math.expm1(rate));
  }
}
