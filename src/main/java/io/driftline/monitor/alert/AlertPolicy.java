package io.driftline.monitor.alert;

import io.driftline.monitor.Alert;
import io.driftline.monitor.AlertSettings;
import java.io.Serializable;

/**
 * Which alerts are wanted of a key.
 *
 * @param sensitivity 0 for none
 * @param minSize the least distance between expected and observed
 * @param relative whether that is a share of what was expected, and not in the data's units
 */
public record AlertPolicy(
    double sensitivity, AlertSettings.Direction direction, double minSize, boolean relative)
    implements Serializable {

  // Bars fall with this power of the sensitivity: by 30% for ten times as much.
  private static final double LEVERAGE = 0.15;

  public boolean isMuted() {
    return sensitivity == 0;
  }

  /** The strength that makes news. A muted key follows its episodes as if it were not. */
  double threshold() {
    return isMuted() ? 1 : Math.pow(sensitivity, -LEVERAGE);
  }

  /** Whether it wants such an alert when it is not muted. */
  boolean wants(Alert.Direction side) {
    AlertSettings.Direction unwanted =
        side == Alert.Direction.UP ? AlertSettings.Direction.DOWN : AlertSettings.Direction.UP;
    return direction != unwanted;
  }

  boolean isLarge(double observed, double expected) {
    return Math.abs(observed - expected) >= minSize * (relative ? Math.abs(expected) : 1);
  }
}
