package io.driftline.component;

import io.driftline.Internal;
import io.driftline.filter.Column;
import io.driftline.filter.Covariance;
import io.driftline.filter.Evolution;
import java.util.ArrayList;
import java.util.List;

/**
 * A latent autoregression with given coefficients. Its state is its latest values, newest first.
 */
@Internal
public record Autoregression(List<Double> coefficients, boolean continuous) implements Component {
  public Autoregression {
    coefficients = List.copyOf(coefficients);
    if (coefficients.isEmpty() || !coefficients.stream().allMatch(Double::isFinite)) {
      throw new IllegalArgumentException("an autoregression needs at least one finite coefficient");
    }
    if (continuous && (coefficients.size() > 1 || coefficients.get(0) <= 0)) {
      throw new IllegalArgumentException(
          "on a continuous clock an autoregression takes one positive coefficient;"
              + " for more, use a linear component with a generator");
    }
  }

  @Override
  public List<String> names() {
    List<String> names = new ArrayList<>(List.of("ar"));
    names.addAll(Linear.numbered("ar.lag", coefficients.size() - 1));
    return names;
  }

  @Override
  public int size() {
    return coefficients.size();
  }

  @Override
  public String meaning(int coefficient) {
    return "autoregression";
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
  public Component onClock(boolean continuous) {
    return new Autoregression(coefficients, continuous);
  }

  @Override
  public void design(Place place, double[] state, double[] values, Column column) {
    column.add(place.at(), 1);
  }

  @Override
  public Motion newMotion(Place place, Covariance noise, Evolution evolution) {
    int n = coefficients.size();
    double[] matrix = new double[n * n];
    for (int i = 0; i < n; i++) {
      matrix[i] = continuous ? Math.log(coefficients.get(i)) : coefficients.get(i);
      if (i > 0) {
        matrix[i * n + i - 1] = 1;
      }
    }
    return new LinearMotion(place.at(), matrix, noise, continuous, evolution);
  }
}
