package io.driftline.family;

/** What came of an update. */
public enum Outcome {
  LEARNT,
  /** Learnt, by a safer method than the one asked for. */
  FALLBACK,
  /** Kept for a later batch: the coefficients have not moved yet. */
  DEFERRED,
  /** No finite answer exists; nothing was changed. */
  FAILED
}
