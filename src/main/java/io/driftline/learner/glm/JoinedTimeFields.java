package io.driftline.learner.glm;

import io.driftline.learner.TimeFields;
import java.util.Arrays;

/** The time fields of several components, one run after another. */
record JoinedTimeFields(TimeFields[] parts) implements TimeFields {
  @Override
  public int size() {
    return Arrays.stream(parts).mapToInt(TimeFields::size).sum();
  }

  @Override
  public void fill(long time, double[] values, int at) {
    int next = at;
    for (TimeFields part : parts) {
      part.fill(time, values, next);
      next += part.size();
    }
  }
}
