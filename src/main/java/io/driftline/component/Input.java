package io.driftline.component;

import java.io.Serializable;
import java.util.HashSet;
import java.util.List;

/**
 * A field that a component reads: a number, or a category with a coefficient for each level.
 *
 * @param levels empty for a number
 * @param baseline the level that gets no coefficient, or -1 if all get one
 */
public record Input(String field, List<String> levels, int baseline) implements Serializable {
  public Input {
    levels = List.copyOf(levels);
    if (new HashSet<>(levels).size() < levels.size()) {
      throw new IllegalArgumentException("the levels of '" + field + "' must all differ");
    }
    if (baseline < -1 || baseline >= levels.size()) {
      throw new IllegalArgumentException("the baseline of '" + field + "' is not among its levels");
    }
    if (baseline == 0 && levels.size() == 1) {
      throw new IllegalArgumentException("'" + field + "' needs a level besides its baseline");
    }
  }

  public static Input number(String field) {
    return new Input(field, List.of(), -1);
  }

  /** A category whose first level is the baseline, for a model that has a level of its own. */
  public static Input category(String field, String... levels) {
    return new Input(field, List.of(levels), 0);
  }
}
