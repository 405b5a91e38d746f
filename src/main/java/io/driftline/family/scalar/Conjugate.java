package io.driftline.family.scalar;

import io.driftline.family.FamilyWorkspace;
import io.driftline.family.Observation;
import io.driftline.family.Outcome;
import io.driftline.family.Prediction;
import io.driftline.family.Signals;
import io.driftline.filter.Signal;

/**
 * Matches a conjugate prior to the signal's, updates it exactly, and matches back. Where no such
 * prior can be computed, moments stand in, and the update counts as a fallback.
 */
public abstract class Conjugate implements FamilyWorkspace {
  /** Under this variance the conjugate prior's parameters are too large to move in doubles. */
  public static final double SETTLED = 1e-12;

  /** Over this variance the match shifts a log by half of it, which no later data would undo. */
  public static final double VAGUE = 100;

  private final FamilyWorkspace moments;

  public Conjugate(FamilyWorkspace moments) {
    this.moments = moments;
  }

  /** Sets the conjugate prior's parameters; false if the signal has no usable match. */
  public abstract boolean match(Signal signal);

  /** Whether the matched prior can learn from this observation. */
  public boolean suits(Observation seen) {
    return true;
  }

  public abstract void predictMatched(Observation seen, Prediction out);

  public abstract Outcome updateMatched(Signal signal, Observation seen);

  /**
   * The shape of the gamma distribution that matches a normal on its log: it solves log α − ψ(α) =
   * variance / 2, with the left side cut to 1 / 2α + 1 / 12α².
   */
  public static double shapeFor(double variance) {
    return (1 + Math.sqrt(1 + 2 * variance / 3)) / (2 * variance);
  }

  @Override
  public final void predict(
      Signal signal, Observation seen, double[] state, int at, Prediction out) {
    if (match(signal)) {
      predictMatched(seen, out);
    } else {
      moments.predict(signal, seen, state, at, out);
    }
  }

  @Override
  public final Outcome update(Signal signal, Observation seen, double[] state, int at) {
    if (match(signal) && suits(seen)) {
      return updateMatched(signal, seen);
    }
    return Signals.asFallback(moments.update(signal, seen, state, at));
  }

  @Override
  public final void expectation(double[] signal, double[] mean) {
    moments.expectation(signal, mean);
  }
}
