package io.driftline.monitor.incident;

import io.driftline.monitor.Alert;
import io.driftline.monitor.Incident;
import org.jspecify.annotations.Nullable;

/**
 * What the model tells the {@link IncidentStage} of one key.
 *
 * @param incident a record of the key's own incident; null to say only that the key exists
 * @param gravity of an alert: its error in half-widths of its interval, which compares across keys
 */
public record KeyReport(String key, long time, @Nullable Incident incident, double gravity) {
  public static KeyReport present(String key, long time) {
    return new KeyReport(key, time, null, 0);
  }

  public static KeyReport opened(Alert alert) {
    Incident first = Incident.openedBy(alert);
    double gravity = 2 * error(first) / (alert.upper() - alert.lower());
    return new KeyReport(alert.key(), alert.time(), first, Double.isNaN(gravity) ? 0 : gravity);
  }

  /** For an update or a resolve. */
  public static KeyReport changed(Incident incident) {
    return new KeyReport(incident.key(), incident.time(), incident, 0);
  }

  /** A silent key is taken as 0, which is what its total sees of it. */
  static double error(Incident opening) {
    double observed = opening.kind() == Alert.Kind.SILENCE ? 0 : opening.observed();
    double error = Math.abs(observed - opening.expected());
    return Double.isNaN(error) ? 0 : error;
  }
}
