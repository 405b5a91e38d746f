package io.driftline.learner.auto;

import java.io.Serializable;

/** The range that no prediction leaves. An infinite end leaves that side open. */
public record Bounds(double lower, double upper) implements Serializable {
  public static final Bounds NONE = new Bounds(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  public Bounds {
    if (!(lower < upper)) {
      throw new IllegalArgumentException("the lower bound must be less than the upper");
    }
  }
}
