package io.driftline.learner;

import io.driftline.Internal;
import java.util.List;
import java.util.Set;

/**
 * The fields whose last value {@code input.fill} may carry on: the regressors. A response's trials,
 * exposure, offset and weight belong to their own row.
 */
@Internal
public final class Fillable {
  /** The end of a message about a regressor without a value. */
  public static final String ADVICE = "; input.fill: last would carry its last value on";

  private final boolean[] regressors;

  public Fillable(Model model) {
    List<Field> fields = model.fields();
    Set<String> qualifiers = model.qualifiers();
    regressors = new boolean[fields.size()];
    for (int i = 0; i < regressors.length; i++) {
      regressors[i] = !fields.get(i).response() && !qualifiers.contains(fields.get(i).name());
    }
  }

  public boolean contains(int field) {
    return regressors[field];
  }

  /** The first regressor without a value, or -1. */
  public int firstEmpty(double[] values) {
    for (int i = 0; i < regressors.length; i++) {
      if (regressors[i] && Double.isNaN(values[i])) {
        return i;
      }
    }
    return -1;
  }

  /** With 0, which any regressor may be, for each empty one, so that the rest can be checked. */
  public double[] padded(double[] values) {
    if (firstEmpty(values) < 0) {
      return values;
    }
    double[] padded = values.clone();
    for (int i = 0; i < regressors.length; i++) {
      if (regressors[i] && Double.isNaN(values[i])) {
        padded[i] = 0;
      }
    }
    return padded;
  }
}
