package io.driftline.monitor.alert;

import io.driftline.monitor.Alert;
import org.jspecify.annotations.Nullable;

/**
 * What the detector makes of one response.
 *
 * @param trust how far the update may rely on it
 * @param relearn whether the posterior is reopened before the update
 * @param finding what to report, if anything
 */
public record Verdict(double trust, boolean relearn, @Nullable Finding finding) {
  public static final Verdict ORDINARY = new Verdict(1, false, null);

  /** An alert without its key and time. */
  public record Finding(
      Alert.Kind kind, Alert.Direction direction, double score, double expected, double observed) {
    public Alert at(String key, long time) {
      return new Alert(key, time, kind, direction, score, expected, observed);
    }
  }
}
