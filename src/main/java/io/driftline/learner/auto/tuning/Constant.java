package io.driftline.learner.auto.tuning;

/**
 * A number that all candidates of a regime share. The values are in {@code constants.csv}, which
 * {@code bin/benchmark tune} fitted.
 */
public enum Constant {
  /** The share of a candidate's record that each event forgets. */
  CANDIDATE_FORGETTING(Range.SHARE),
  /** The power of a candidate's likelihood: under 1, since an average beats the best candidate. */
  CANDIDATE_POWER(Range.SHARE),
  /** The further factor on that power for a sparse series. */
  SPARSE_POWER(Range.POSITIVE),
  /** The forgetting and the power for the scales and the distributions of counts. */
  POOL_FORGETTING(Range.SHARE),
  POOL_POWER(Range.SHARE),
  /** The log weights of the curved scales before any event, against the raw one. */
  ROOT_LOG_WEIGHT(Range.ANY),
  LOG_LOG_WEIGHT(Range.ANY),
  /** The share of the evidence on a candidate's noise that each event forgets. */
  NOISE_FORGETTING(Range.SHARE),
  /**
   * How many times its least variance a prediction may have, and still count fully for the noise.
   */
  INFORMATIVE(Range.POSITIVE),
  /** The variance of a step before any is seen, as a share of the squared value. */
  FIRST_NOISE(Range.POSITIVE),
  /** The errors without autocorrelation that a key starts with. */
  ECHO_PRIOR(Range.POSITIVE),
  /** The weight of the newest squared error in the recent variance. */
  RECENT_RATE(Range.SHARE),
  /** How far the variance follows the recent one, before a key has learnt that. */
  REACTION(Range.SHARE),
  /** The factor on the variance one step ahead, before a key has learnt it. */
  WIDTH(Range.POSITIVE),
  /** The least rate at which the width and its shape over the season are learnt. */
  WIDTH_RATE(Range.SHARE),
  PHASE_RATE(Range.SHARE),

  /**
   * The weight of the tails before a key has learnt them: about 1.5 over a t's degrees of freedom.
   */
  TAIL(Range.POSITIVE),
  /** The share by which a young key's variance is raised, one step ahead and many. */
  YOUNG_SPREAD(Range.POSITIVE),
  YOUNG_FAR_SPREAD(Range.POSITIVE),
  /** The least mean of sparse values, as a share of their long-run mean. */
  LEAST_RATE(Range.SHARE),
  /** The share of the evidence on the dispersion and size of counts that each event forgets. */
  COUNT_FORGETTING(Range.SHARE),
  /** The variance of counts beyond Poisson's before a key has learnt it, at a mean of 1. */
  DISPERSION(Range.POSITIVE),
  /** The variance of the log of a sale's size before a key has learnt it. */
  SIZE_SPREAD(Range.POSITIVE),
  /** The share of the mean's own variance that a forecast of counts adds many steps ahead. */
  COUNT_FAR_SPREAD(Range.POSITIVE),
  /** How many times in a season a table's baseline catches up with the series. */
  BASELINE_RATE(Range.POSITIVE),
  /** The same for the baseline's slope. */
  BASELINE_SLOPE_RATE(Range.POSITIVE),
  /** The least weight of a slot's newest value, before a key has learnt that. */
  TABLE_RATE(Range.SHARE),
  /** The same for the tables of the weekdays and of the days of the month. */
  MINOR_TABLE_RATE(Range.SHARE),
  /** How fast that weight follows the correlation of a slot's errors, in a season. */
  TABLE_ADAPTATION(Range.POSITIVE),
  /** The squared effect, in variances of its estimate, at which a slot is half sharp. */
  SHARPNESS(Range.POSITIVE);

  public final Range range;

  Constant(Range range) {
    this.range = range;
  }
}
