package io.driftline.monitor;

import io.driftline.family.Prediction;
import io.driftline.learner.KeyState;
import io.driftline.monitor.alert.AlertRules;
import io.driftline.monitor.alert.Finding;
import io.driftline.monitor.incident.IncidentLog;
import org.jspecify.annotations.Nullable;

/** Decides at which tick a key's silence is an incident, and opens it. */
final class SilenceAlerts {
  private final Timeline timeline;
  private final MonitorSettings settings;
  private final AlertRules rules;
  private final IncidentLog incidents;

  SilenceAlerts(
      Timeline timeline, MonitorSettings settings, AlertRules rules, IncidentLog incidents) {
    this.timeline = timeline;
    this.settings = settings;
    this.rules = rules;
    this.incidents = incidents;
  }

  /** A key that is still silent when its maintenance window ends is reported then. */
  boolean isNews(String name, KeyState key, long time) {
    if (key.muted || key.silenceIncident != null) {
      return false;
    }
    boolean due =
        timeline.isMissed(key.times)
            || (timeline.wasMissed(key.times)
                && rules.policyFor(name, timeline.previousTick(key.times)).isMuted());
    return due && !rules.policyFor(name, time).isMuted();
  }

  void report(String name, KeyState key, long time, @Nullable Prediction expected) {
    long missed = timeline.heartbeats(key.times);
    incidents.fellSilent(
        name,
        key,
        time,
        new Finding(
            Alert.Kind.SILENCE,
            Alert.Direction.DOWN,
            (double) missed,
            expected == null ? Double.NaN : expected.mean[0],
            Double.NaN,
            expected == null ? Double.NaN : expected.lower[0],
            expected == null ? Double.NaN : expected.upper[0],
            "No event has come for %s heartbeat%s of %s."
                .formatted(missed, missed == 1 ? "" : "s", settings.heartbeat())));
  }
}
