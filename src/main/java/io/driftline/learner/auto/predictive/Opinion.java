package io.driftline.learner.auto.predictive;

/** One distribution for the response, in the data's units. */
public interface Opinion {
  /** Whether it suits the series at all. If not, its other methods are not called. */
  boolean applies();

  double mean();

  /** The standard normal quantile of P(Y ≤ y). */
  double score(double y);

  /** The derivative of the last {@link #score}; infinite for a distribution of whole numbers. */
  double slope();

  /** Roughly the value whose score is z. */
  double guess(double z);
}
