package io.driftline.component;

import io.driftline.Internal;
import io.driftline.filter.Column;
import io.driftline.filter.Covariance;
import io.driftline.filter.Evolution;
import io.driftline.filter.Matrices;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Coefficients with the user's own dynamics: θ ← Gθ + Bu, or dθ/dt = Aθ + Bu in continuous time.
 *
 * @param matrix G, or A if {@code continuous}, by rows
 * @param loadings each coefficient's entry of X
 * @param controls the fields that make up u
 * @param effects B by rows, with a column for each control
 */
@Internal
public record Linear(
    List<String> names,
    double[] matrix,
    boolean continuous,
    List<Loading> loadings,
    List<String> controls,
    double[] effects)
    implements Component {
  /** An entry of X: the value of a field, or the constant if the field is empty. */
  public record Loading(double constant, String field) implements Serializable {}

  public Linear {
    names = List.copyOf(names);
    loadings = List.copyOf(loadings);
    controls = List.copyOf(controls);
    int n = names.size();
    if (n == 0 || matrix.length != n * n || loadings.size() != n) {
      throw new IllegalArgumentException(
          "the matrix needs a row and a column, and the design an entry, for each state");
    }
    if (effects.length != n * controls.size()) {
      throw new IllegalArgumentException(
          "the control matrix needs a row for each state and a column for each field");
    }
  }

  /** A system with a constant design and no control. */
  public static Linear of(double[][] transition, double... design) {
    List<Loading> loadings = Arrays.stream(design).mapToObj(x -> new Loading(x, "")).toList();
    double[] matrix = Matrices.flatten(transition, design.length, design.length);
    return new Linear(
        numbered("state", design.length), matrix, false, loadings, List.of(), new double[0]);
  }

  /** Names such as state1 and state2. */
  public static List<String> numbered(String stem, int count) {
    List<String> names = new ArrayList<>();
    for (int i = 1; i <= count; i++) {
      names.add(stem + i);
    }
    return names;
  }

  @Override
  public String meaning(int coefficient) {
    return "linear";
  }

  @Override
  public List<Input> inputs() {
    List<String> fields = new ArrayList<>(controls);
    loadings.stream().map(Loading::field).filter(field -> !field.isEmpty()).forEach(fields::add);
    return fields.stream().map(Input::number).toList();
  }

  @Override
  public boolean stepwise() {
    return !controls.isEmpty();
  }

  @Override
  public Component onClock(boolean continuousClock) {
    if (continuousClock != continuous) {
      throw new IllegalArgumentException(
          continuous
              ? "a generator needs a continuous clock; on a grid, give the transition"
              : "a transition holds for whole steps; on a continuous clock, give the generator");
    }
    return this;
  }

  @Override
  public void design(Place place, double[] state, double[] values, Column column) {
    int input = controls.size();
    for (int i = 0; i < loadings.size(); i++) {
      Loading loading = loadings.get(i);
      column.add(
          place.at() + i,
          loading.field.isEmpty() ? loading.constant : values[place.inputs()[input++]]);
    }
  }

  @Override
  public Motion newMotion(Place place, Covariance noise, Evolution evolution) {
    LinearMotion free = new LinearMotion(place.at(), matrix, noise, continuous, evolution);
    int count = controls.size();
    if (count == 0) {
      return free;
    }
    return (state, values, steps, localSteps, scale) -> {
      free.advance(state, values, steps, localSteps, scale);
      for (int i = 0; steps > 0 && i < names.size(); i++) {
        double rate = 0;
        for (int j = 0; j < count; j++) {
          double control = values[place.inputs()[j]];
          rate += Double.isNaN(control) ? 0 : effects[i * count + j] * control;
        }
        free.push(state, i, rate);
      }
    };
  }
}
