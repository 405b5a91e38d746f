package io.driftline.shape;

/** How a field's values within one step become one. Stored accumulators know these by name. */
public enum Reduction {
  SUM,
  COUNT,
  MEAN,
  MIN,
  MAX,
  LAST,
  PERCENTILE,
  /** The rise of a counter. */
  INCREASE
}
