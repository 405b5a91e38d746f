package io.driftline.learner.auto.tuning;

/** A kind of clock. Rates are stated for a step, so each kind has its own candidates. */
public enum Regime {
  /** No season: yearly data, or events without times. */
  PLAIN,
  /** Only seasons of a few steps, as in monthly and quarterly data. */
  SHORT,
  /** A long season, with steps of a day or more. */
  DAILY,
  /** A long season, with shorter steps. */
  FAST
}
