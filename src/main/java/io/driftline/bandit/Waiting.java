package io.driftline.bandit;

import io.driftline.Internal;
import io.driftline.learner.Span;
import java.io.Serializable;
import java.util.List;

/**
 * How long decisions and rewards wait for each other.
 *
 * @param maxPending the later requests of a key after which a wait is cut short
 * @param missing what each response field counts as when no reward comes, NaN where it stays
 *     unknown; empty to drop such a decision
 */
@Internal
public record Waiting(Span span, int maxPending, List<Double> missing) implements Serializable {
  public Waiting {
    missing = List.copyOf(missing);
  }
}
