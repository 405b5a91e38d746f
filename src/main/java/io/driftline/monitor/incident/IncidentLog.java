package io.driftline.monitor.incident;

import io.driftline.learner.Event;
import io.driftline.learner.KeyState;
import io.driftline.learner.OpenIncident;
import io.driftline.monitor.Alert;
import io.driftline.monitor.Incident;
import io.driftline.monitor.Listener;
import io.driftline.monitor.alert.Finding;
import io.driftline.monitor.alert.Verdict;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a key's open incidents, one of its values and one of its silence, and reports each step of
 * their lives. Whatever it opens it also resolves, before the key can be forgotten.
 */
public final class IncidentLog {
  private final Listener listener;

  public IncidentLog(Listener listener) {
    this.listener = listener;
  }

  /** Applies what a response did to the incident of the key's values. */
  public void judged(String name, KeyState key, long time, Verdict verdict) {
    OpenIncident open = key.valueIncident;
    Finding finding = verdict.finding();
    if (open != null && verdict.turn() != Verdict.Turn.ONGOING) {
      boolean grew = verdict.turn() == Verdict.Turn.GREW;
      key.valueIncident = grew ? open : null;
      Step step =
          new Step(
              grew ? Incident.Status.UPDATE : Incident.Status.RESOLVED,
              verdict.expected(),
              verdict.observed(),
              reason(verdict.turn()));
      report(name, time, open, valueKind(open), step);
    }
    if (finding != null) {
      long id = IncidentIds.values(name, time, finding.observed(), finding.expected());
      key.valueIncident = open(id, finding.at(name, time, IncidentIds.text(id)));
    }
  }

  public void fellSilent(String name, KeyState key, long time, Finding finding) {
    long id = IncidentIds.silence(name, time);
    key.silenceIncident = open(id, finding.at(name, time, IncidentIds.text(id)));
  }

  public void spoke(String name, KeyState key, long time) {
    resolve(name, time, key.silenceIncident, Alert.Kind.SILENCE, "The series is reporting again.");
    key.silenceIncident = null;
  }

  /** Ends whatever is open, for a reason that is not in the data. */
  public void close(String name, KeyState key, long time, String reason) {
    closeValues(name, key, time, reason);
    resolve(name, time, key.silenceIncident, Alert.Kind.SILENCE, reason);
    key.silenceIncident = null;
  }

  public void explained(String name, KeyState key, long time) {
    closeValues(name, key, time, "An intervention has announced a change.");
  }

  private void closeValues(String name, KeyState key, long time, String reason) {
    OpenIncident values = key.valueIncident;
    if (values != null) {
      // Nor may a late control event end it before its last update.
      long at = Math.max(time, Math.max(key.times.clock(), key.times.lastEvent()));
      resolve(name, at, values, valueKind(values), reason);
    }
    key.valueIncident = null;
  }

  private static String reason(Verdict.Turn turn) {
    return switch (turn) {
      case GREW -> "The values have moved more than three times as far.";
      case BEGAN -> "Another incident has taken its place.";
      case SETTLED -> "The new level has lasted, and is now taken as normal.";
      case RETURNED -> "The values are ordinary again.";
      case QUIET, ONGOING -> "The job has lost track of it, as when alerts were off for a while.";
    };
  }

  private OpenIncident open(long id, Alert alert) {
    listener.alert(alert);
    listener.incident(Incident.openedBy(alert));
    return new OpenIncident(
        id,
        alert.time(),
        alert.kind() == Alert.Kind.SHIFT,
        alert.direction() == Alert.Direction.UP);
  }

  private void resolve(
      String name, long time, @Nullable OpenIncident open, Alert.Kind kind, String reason) {
    if (open != null) {
      Step step = new Step(Incident.Status.RESOLVED, Double.NaN, Double.NaN, reason);
      report(name, time, open, kind, step);
    }
  }

  private void report(String name, long time, OpenIncident open, Alert.Kind kind, Step step) {
    // A late event must not end an incident before it began.
    long at = Math.max(time, open.start());
    listener.incident(
        new Incident(
            name,
            at,
            IncidentIds.text(open.id()),
            step.status(),
            open.start(),
            step.status() == Incident.Status.RESOLVED ? at : Event.NO_TIME,
            1,
            new String[] {name},
            kind,
            open.up() ? Alert.Direction.UP : Alert.Direction.DOWN,
            step.expected(),
            step.observed(),
            step.reason()));
  }

  private static Alert.Kind valueKind(OpenIncident open) {
    return open.shift() ? Alert.Kind.SHIFT : Alert.Kind.OUTLIER;
  }

  private record Step(Incident.Status status, double expected, double observed, String reason) {}
}
