package io.driftline.component;

import io.driftline.Internal;
import io.driftline.filter.Covariance;
import java.io.Serializable;
import java.util.Arrays;

/** How a component's coefficients grow uncertain with time. */
@Internal
public sealed interface Drift extends Serializable {
  /** The component's default noise, which follows the scale of the response, times a factor. */
  record Relative(double factor) implements Drift {}

  /** In a bandit, a noise and a prior that each key learns; see {@code SelfTuningModel}. */
  record Learnt() implements Drift {}

  /** W for each step. */
  record Noise(Covariance covariance) implements Drift {}

  /** One discount for the whole block. */
  record BlockDiscount(double discount) implements Drift {
    public BlockDiscount {
      check(discount);
    }
  }

  /** A discount for each variance; covariances do not grow. */
  record DiagonalDiscount(double[] discounts) implements Drift {
    public DiagonalDiscount {
      Arrays.stream(discounts).forEach(Drift::check);
    }
  }

  private static void check(double discount) {
    if (!(discount > 0 && discount <= 1)) {
      throw new IllegalArgumentException(
          "a discount must be above 0 and at most 1, but is " + discount);
    }
  }
}
