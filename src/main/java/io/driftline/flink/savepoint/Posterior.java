package io.driftline.flink.savepoint;

import static org.apache.flink.util.Preconditions.checkArgument;

import io.driftline.learner.Layout;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A learner's state, cut up as its layout says.
 *
 * @param covariance the lower triangle, by rows
 */
record Posterior(double[] mean, double[][] covariance, Map<String, double[]> slots) {
  static Posterior of(Layout layout, double[] state) {
    int size = layout.coefficients().size();
    int at = size;
    double[][] covariance = new double[size][];
    for (int row = 0; row < size; row++) {
      covariance[row] = Arrays.copyOfRange(state, at, at + row + 1);
      at += row + 1;
    }
    Map<String, double[]> slots = new LinkedHashMap<>();
    for (Layout.Slot slot : layout.slots()) {
      slots.put(slot.name(), Arrays.copyOfRange(state, at, at + slot.size()));
      at += slot.size();
    }
    return new Posterior(Arrays.copyOf(state, size), covariance, slots);
  }

  /** Throws {@link IllegalArgumentException} if the numbers do not fit the layout. */
  double[] toState(Layout layout) {
    int size = layout.coefficients().size();
    double[] state = new double[layout.size()];
    int at = copy("mean", mean, size, state, 0);
    checkArgument(
        covariance != null && covariance.length == size,
        "posterior: covariance needs %s rows",
        size);
    for (int row = 0; row < size; row++) {
      at =
          copy(
              "row " + (row + 1) + " of covariance, a lower triangle,",
              covariance[row],
              row + 1,
              state,
              at);
      checkArgument(
          !(covariance[row][row] < 0),
          "posterior: the variance of %s is negative",
          layout.coefficients().get(row));
    }
    checkArgument(
        Arrays.stream(state, 0, at).allMatch(Double::isFinite),
        "posterior: a mean or covariance is not finite");
    Map<String, double[]> given = Objects.requireNonNullElse(slots, Map.of());
    for (Layout.Slot slot : layout.slots()) {
      at = copy("the slot " + slot.name(), given.get(slot.name()), slot.size(), state, at);
    }
    checkArgument(
        given.size() == layout.slots().size(), "posterior: the only slots are %s", layout.slots());
    return state;
  }

  private static int copy(String name, double @Nullable [] part, int size, double[] state, int at) {
    checkArgument(
        part != null && part.length == size, "posterior: %s needs %s numbers", name, size);
    System.arraycopy(part, 0, state, at, size);
    return at + size;
  }
}
