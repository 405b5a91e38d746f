package io.driftline.monitor;

import org.jspecify.annotations.Nullable;

/**
 * What the detector makes of one response.
 *
 * @param trust how far the update may rely on it
 * @param relearn whether the posterior is reopened before the update
 * @param finding what to report, if anything
 */
record Verdict(double trust, boolean relearn, @Nullable Finding finding) {
  static final Verdict ORDINARY = new Verdict(1, false, null);

  /** An alert without its key and time. */
  record Finding(
      Alert.Kind kind, Alert.Direction direction, double score, double expected, double observed) {
    Alert at(String key, long time) {
      return new Alert(key, time, kind, direction, score, expected, observed);
    }
  }
}
