package io.driftline.monitor;

import io.driftline.Internal;
import io.driftline.monitor.alert.AlertRule;
import java.io.Serializable;
import java.util.List;

/**
 * When to alert.
 *
 * @param sensitivity 1 by default; more finds smaller incidents and more false ones, and 0 allows
 *     no alert
 * @param minSize the least distance between expected and observed that is worth an alert
 * @param adapt whether outliers are discounted and a shift reopens the posterior
 * @param rules what applies to some keys instead
 */
public record AlertSettings(
    double sensitivity, Direction direction, double minSize, boolean adapt, List<AlertRule> rules)
    implements Serializable {
  @Internal
  public AlertSettings {}

  @Internal
  @Override
  public List<AlertRule> rules() {
    return rules;
  }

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
  @SuppressWarnings("InlineMeSuggester") // The constructor that it calls is internal.
  public AlertSettings(double sensitivity, Direction direction, double minSize, boolean adapt) {
    this(sensitivity, direction, minSize, adapt, List.of());
  }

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
