package io.driftline.learner;

/** One backward step of fixed-interval smoothing. */
@FunctionalInterface
public interface Smoother {
  /**
   * Turns the filtered {@code state} into the smoothed one, given the smoothed state of the next
   * event and the arguments of the {@link Learner#advance} that led to that event.
   */
  void smooth(double[] state, double steps, double localSteps, double[] values, double[] next);
}
