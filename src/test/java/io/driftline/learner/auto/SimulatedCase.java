package io.driftline.learner.auto;

import java.util.Locale;

/** A kind of series that users often have, with the result that is right for it. */
public interface SimulatedCase {
  /** Draws such series, runs the default model on them, and judges the outcome. */
  Result run(long seed);

  /**
   * The judgement of one run.
   *
   * @param figure what was measured and what is right, in one line
   */
  record Result(boolean holds, String figure) {
    static Result of(boolean holds, String format, Object... figures) {
      return new Result(holds, String.format(Locale.ROOT, format, figures));
    }

    /** Holds if both do. */
    Result and(Result other) {
      return new Result(holds && other.holds, figure + "; " + other.figure);
    }
  }
}
