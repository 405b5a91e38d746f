package io.driftline.monitor.alert;

import org.jspecify.annotations.Nullable;

/**
 * What one response does to its key's incident.
 *
 * @param finding what to report, if an incident began
 */
public record Verdict(Turn turn, @Nullable Finding finding, double expected, double observed) {
  static final Verdict QUIET = new Verdict(Turn.QUIET, null, Double.NaN, Double.NaN);
  static final Verdict ONGOING = new Verdict(Turn.ONGOING, null, Double.NaN, Double.NaN);

  /** Where the incident stands. */
  public enum Turn {
    /** There is none. */
    QUIET,
    /** One began, in place of any other. */
    BEGAN,
    ONGOING,
    /** It has become much graver. */
    GREW,
    /** It ended, because the values are back. */
    RETURNED,
    /** It ended, because its level has become normal. */
    SETTLED
  }
}
