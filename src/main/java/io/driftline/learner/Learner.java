package io.driftline.learner;

import io.driftline.Internal;
import io.driftline.family.Outcome;
import io.driftline.family.Prediction;
import org.jspecify.annotations.Nullable;

/**
 * Applies a model to the state of any key. For each event: {@link #advance}, {@link #predict},
 * {@link #update}. All that is known of a key is in its state; a learner keeps only scratch space,
 * so it serves one thread. {@code values} follow {@link Model#fields()}.
 */
public interface Learner {
  /** A new key's state: the prior at its first event. */
  double[] start();

  /** Why these values cannot be used, or null if they can. Missing responses are no objection. */
  @Nullable String objection(double[] values);

  /**
   * The time update. Not called for a key's first event.
   *
   * @param steps the time elapsed, zero or more
   * @param localSteps the same on the local wall clock, which seasons follow; it differs, and may
   *     be negative, across a daylight-saving change
   */
  void advance(double[] state, double steps, double localSteps, double[] values);

  /** After the time update, takes in what the key's group knew before this step. */
  @Internal
  default void brief(double[] state, double[] briefing, int from) {}

  /** Predicts the response without changing the state, and scores it if it is present. */
  void predict(double[] state, double[] values, Prediction out);

  /**
   * The measurement update; all or nothing. At least one response is present.
   *
   * @param trust 1, or less for a suspected outlier; at 0 the coefficients stay as they are
   */
  Outcome update(double[] state, double[] values, double trust);

  /** Writes the coefficients' means and variances, in the order of {@link Model#names()}. */
  void estimate(double[] state, double[] mean, double[] variance);

  /** Moves the expected signal by {@code shift}, and multiplies the covariance by {@code widen}. */
  void intervene(double[] state, double[] values, double shift, double widen);

  /** Whether a shift goes to a level, and so is the same whatever the regressors are. */
  @Internal
  default boolean shiftsLevel() {
    return false;
  }

  /**
   * Opens the posterior after a lasting change, so that the next {@link #update} with these values
   * and those after it find the new level quickly.
   */
  void relearn(double[] state, double[] values);

  /**
   * Whether the state must pass through steps that have no response, because lags or control inputs
   * carry over. Otherwise a question or forecast is answered from a copy, in one advance.
   */
  default boolean stepwise() {
    return false;
  }

  /**
   * For a stepwise learner, stands in for {@link #update} when every response is missing or the key
   * is paused.
   */
  default void skip(double[] state, double[] values) {}

  /** How long, in milliseconds, a deferred update may wait for its batch to fill. */
  default long maxWait() {
    return 0;
  }

  /** Learns what was deferred. */
  default Outcome flush(double[] state) {
    return Outcome.LEARNT;
  }

  /** The backward pass of fixed-interval smoothing, or null if this learner has none. */
  default @Nullable Smoother smoother() {
    return null;
  }
}
