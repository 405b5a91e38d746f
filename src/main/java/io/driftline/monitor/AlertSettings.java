package io.driftline.monitor;

import java.io.Serializable;

/**
 * When to alert.
 *
 * @param sensitivity 1 by default; 10 allows about ten times the false alerts, and 0 allows no
 *     alert
 * @param minSize the least distance between expected and observed that is worth an alert
 * @param adapt whether outliers are discounted and a shift reopens the posterior
 */
public record AlertSettings(double sensitivity, Direction direction, double minSize, boolean adapt)
    implements Serializable {
  /** The side on which outliers and shifts are reported. */
  public enum Direction {
    BOTH,
    UP,
    DOWN
  }

  /**
   * Takes the settings unchecked.
   *
   * @deprecated nothing public accepts these settings; write them in the job's {@code monitor}
   *     section
   */
  @Deprecated
  public AlertSettings {}

  /**
   * The settings of a job without a {@code monitor} section.
   *
   * @deprecated nothing public accepts these settings; write them in the job's {@code monitor}
   *     section
   */
  @Deprecated
  public static AlertSettings defaults(boolean adapt) {
    return new AlertSettings(1, Direction.BOTH, 0, adapt);
  }
}
