package io.driftline.monitor.alert;

import io.driftline.monitor.Alert;

/** An alert without its key, time and id. */
public record Finding(
    Alert.Kind kind,
    Alert.Direction direction,
    double score,
    double expected,
    double observed,
    double lower,
    double upper,
    String reason) {
  public Alert at(String key, long time, String id) {
    return new Alert(
        key, time, kind, direction, score, expected, observed, id, lower, upper, reason);
  }
}
