package io.driftline.component;

import io.driftline.Internal;
import io.driftline.filter.Column;
import java.util.Arrays;
import java.util.List;

/**
 * A regression on the response of earlier events.
 *
 * <p>The memory holds the latest responses, newest first, and then a band of their covariance
 * matrix. That is zero except where a response was missing and its forecast stands in for it.
 *
 * @param logarithmic whether log(1 + y) is used in place of y
 */
@Internal
public record Lags(String field, List<Integer> lags, boolean logarithmic) implements Component {
  /** The longest lag, which bounds the memory of a key. */
  public static final int LONGEST = 2048;

  public Lags {
    lags = lags.stream().sorted().distinct().toList();
    if (lags.isEmpty() || lags.get(0) < 1 || lags.get(lags.size() - 1) > LONGEST) {
      throw new IllegalArgumentException("lags must lie between 1 and " + LONGEST);
    }
  }

  @Override
  public List<String> names() {
    return lags.stream().map(lag -> field + ".lag" + lag).toList();
  }

  @Override
  public int size() {
    return lags.size();
  }

  @Override
  public String meaning(int coefficient) {
    return logarithmic ? "lags of log1p" : "lags";
  }

  @Override
  public List<Input> inputs() {
    return List.of(Input.number(field));
  }

  @Override
  public boolean still() {
    return true;
  }

  @Override
  public boolean stepwise() {
    return true;
  }

  @Override
  public double[] initialMemory() {
    double[] memory = new double[depth() + band() * depth()];
    Arrays.fill(memory, 0, depth(), Double.NaN);
    return memory;
  }

  @Override
  public void design(Place place, double[] state, double[] values, Column column) {
    for (int i = 0; i < lags.size(); i++) {
      column.add(place.at() + i, state[place.memory() + lags.get(i) - 1]);
    }
    column.addOffset(0, inheritedVariance(place, state));
  }

  /** Whether every lag is known. */
  public boolean ready(Place place, double[] state) {
    return !Double.isNaN(state[place.memory() + depth() - 1]);
  }

  /** Takes in an observed response. */
  public void observe(Place place, double[] state, double response) {
    shift(place, state, transform(response));
    Arrays.fill(state, cell(place, 0, 0), cell(place, 0, 0) + band(), 0);
  }

  /** Takes in a forecast, with the ends of its interval of one standard deviation each way. */
  public void impute(Place place, double[] state, double mean, double lower, double upper) {
    if (!ready(place, state) || !Double.isFinite(mean + upper - lower)) {
      shift(place, state, state[place.memory()]);
      return;
    }
    double deviation = (transform(upper) - transform(lower)) / 2;
    double[] newest = new double[band()];
    newest[0] = Math.max(deviation * deviation, inheritedVariance(place, state));
    for (int age = 1; age < band(); age++) {
      newest[age] = covarianceWithSignal(place, state, age - 1);
    }
    shift(place, state, transform(mean));
    System.arraycopy(newest, 0, state, cell(place, 0, 0), band());
  }

  private double inheritedVariance(Place place, double[] state) {
    double sum = 0;
    for (int i = 0; i < lags.size(); i++) {
      int age = lags.get(i) - 1;
      if (state[cell(place, age, age)] > 0) {
        sum += state[place.at() + i] * covarianceWithSignal(place, state, age);
      }
    }
    return Math.max(0, sum);
  }

  private double covarianceWithSignal(Place place, double[] state, int age) {
    double sum = 0;
    for (int i = 0; i < lags.size(); i++) {
      int other = lags.get(i) - 1;
      if (Math.abs(other - age) < band()) {
        sum += state[place.at() + i] * state[cell(place, age, other)];
      }
    }
    return sum;
  }

  private void shift(Place place, double[] state, double newest) {
    System.arraycopy(state, place.memory(), state, place.memory() + 1, depth() - 1);
    state[place.memory()] = newest;
    int first = cell(place, 0, 0);
    System.arraycopy(state, first, state, first + band(), (depth() - 1) * band());
  }

  private int cell(Place place, int age, int other) {
    return place.memory() + depth() + Math.min(age, other) * band() + Math.abs(age - other);
  }

  private double transform(double response) {
    return logarithmic ? Math.log1p(Math.max(0, response)) : response;
  }

  private int depth() {
    return lags.get(lags.size() - 1);
  }

  // Exact for lags 1 to p; for a few distant lags it keeps the memory linear in the longest.
  private int band() {
    return lags.size();
  }
}
