package io.driftline.learner.auto.tuning;

/**
 * One number of a candidate. Variances are multiples of a unit that each key learns, and drifts are
 * for one step. The values are in {@code candidates.csv}, from {@code bin/benchmark tune};
 * docs/auto.md names those that were then set by hand.
 */
public enum Trait {
  /** The log of the candidate's weight before any event. */
  LOG_WEIGHT(Range.ANY),
  /** The same for a sparse series, whose few sales cannot show a trend or a season. */
  SPARSE_LOG_WEIGHT(Range.ANY),
  /** The variance of the noise that no later event shares. */
  OBSERVATION(Range.POSITIVE),
  LEVEL_DRIFT(Range.POSITIVE),
  SLOPE_PRIOR(Range.POSITIVE),
  SLOPE_DRIFT(Range.POSITIVE),
  /** The rate at which the slope fades, so that a trend flattens. */
  SLOPE_DECAY(Range.POSITIVE),
  /** The stationary variance of the AR(1) term, which stands for weather and the like. */
  AR_VARIANCE(Range.POSITIVE),
  /** The share of the AR(1) term that survives a step. */
  AR_PERSISTENCE(Range.SHARE),
  /** The prior variance of a short season's first harmonic. */
  SEASON_PRIOR(Range.POSITIVE),
  SEASON_DRIFT(Range.POSITIVE),
  /** The power of its number by which a harmonic's prior and drift are divided. */
  SMOOTHNESS(Range.POSITIVE),
  /** The prior variance of a long season's first harmonic; zero leaves it to its table. */
  WAVE_PRIOR(Range.POSITIVE),
  WAVE_DRIFT(Range.POSITIVE),

  /** The prior mean of the factor on a seasonal table's faint effects. */
  TABLE_FACTOR(Range.SHARE),
  TABLE_PRIOR(Range.POSITIVE),
  TABLE_DRIFT(Range.POSITIVE),
  /** The prior variance of a regressor's effect over the range that it has shown. */
  REGRESSOR_PRIOR(Range.POSITIVE),
  REGRESSOR_DRIFT(Range.POSITIVE);

  public final Range range;

  Trait(Range range) {
    this.range = range;
  }
}
