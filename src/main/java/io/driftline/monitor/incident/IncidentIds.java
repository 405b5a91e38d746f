package io.driftline.monitor.incident;

import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.UUID;

/** Names incidents by their data alone, so that a replay gives the same ids: 16 hex digits. */
public final class IncidentIds {
  private IncidentIds() {}

  public static String ofSilence(String key, long time) {
    return text(silence(key, time));
  }

  /** Of what is left when the rest of an incident is over. */
  static String ofStragglers(String id) {
    return text(hash("stragglers " + id));
  }

  static long silence(String key, long time) {
    return hash("silence " + time + " " + key);
  }

  /** The values tell apart the incidents of events that share a time, or have none. */
  static long values(String key, long time, double observed, double expected) {
    return hash(
        "values %s %s %s %s"
            .formatted(
                time, Double.doubleToLongBits(observed), Double.doubleToLongBits(expected), key));
  }

  static String text(long id) {
    return HexFormat.of().toHexDigits(id);
  }

  private static long hash(String facts) {
    UUID digest = UUID.nameUUIDFromBytes(facts.getBytes(StandardCharsets.UTF_8));
    return digest.getMostSignificantBits() ^ digest.getLeastSignificantBits();
  }
}
