package io.driftline.bandit;

import io.driftline.Internal;
import java.io.Serializable;

/**
 * How an arm is chosen from a posterior.
 *
 * @param exploration multiplies the posterior's standard deviations
 * @param epsilon the share of decisions that are spread evenly over the arms on offer
 * @param draws the draws from which a probability is counted where no formula gives it; even
 */
@Internal
public record Policy(Kind kind, double exploration, double epsilon, int draws)
    implements Serializable {
  public static final int DEFAULT_DRAWS = 256;

  /** The rule. */
  public enum Kind {
    /** One draw of the coefficients for all arms. */
    THOMPSON,
    /** One draw of the coefficients for each arm. */
    THOMPSON_PER_ARM,
    /** The highest upper bound. */
    UCB
  }

  public Policy {
    if (!(exploration >= 0 && exploration <= 100)) {
      throw new IllegalArgumentException("exploration must lie between 0 and 100");
    }
    if (!(epsilon >= 0 && epsilon <= 1)) {
      throw new IllegalArgumentException("epsilon must lie between 0 and 1");
    }
    if (draws < 2 || draws % 2 != 0) {
      throw new IllegalArgumentException("draws must be an even number, 2 or more");
    }
  }

  /** A rule with its defaults. */
  public static Policy of(Kind kind) {
    return new Policy(kind, kind == Kind.UCB ? 2 : 1, 0, DEFAULT_DRAWS);
  }
}
