package io.driftline.io.deliver;

import io.driftline.config.Input;
import io.driftline.config.Receiver;
import io.driftline.io.write.KeyParts;
import io.driftline.monitor.Incident;
import io.driftline.shape.Totals;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * The labels by which Alertmanager knows an incident. Its id is among them, so two incidents of a
 * key never merge, and a resolve that is sent again cannot end the key's next one.
 */
final class AlertLabels {
  private static final String ID = Receiver.INCIDENT_LABEL + "id";
  private static final String KIND = Receiver.INCIDENT_LABEL + "kind";
  private static final String DIRECTION = Receiver.INCIDENT_LABEL + "direction";

  private final Map<String, String> fixed = new TreeMap<>(Map.of("alertname", "DriftlineIncident"));
  private final List<String> keyFields;
  private final List<String> keyNames;
  private final Set<String> taken = new HashSet<>(List.of(ID, KIND, DIRECTION));

  AlertLabels(List<String> keyFields, Map<String, String> given) {
    fixed.putAll(given);
    taken.addAll(fixed.keySet());
    this.keyFields = keyFields;
    keyNames = names(keyFields.isEmpty() ? List.of("key") : keyFields, taken);
  }

  /** A name for each field that is not taken yet, and is taken afterwards. */
  private static List<String> names(Collection<String> fields, Set<String> taken) {
    List<String> names = new ArrayList<>();
    // A field whose name will do keeps it, whatever the others are turned into.
    Set<String> kept = new HashSet<>();
    for (String field : fields) {
      if (legal(field).equals(field) && taken.add(field)) {
        kept.add(field);
      }
    }
    for (String field : fields) {
      String name = legal(field);
      if (!kept.remove(field)) {
        while (!taken.add(name)) {
          name = "key_" + name;
        }
      }
      names.add(name);
    }
    return names;
  }

  /** Within Prometheus' classic grammar, which every Alertmanager takes; "__" is reserved. */
  private static String legal(String field) {
    String name = field.equals(Input.RECORD_KEY) ? "key" : field.replaceAll("\\W", "_");
    return name.matches("(\\d|__).*|") ? "key_" + name : name;
  }

  Map<String, String> of(Incident incident) {
    Map<String, String> labels = new TreeMap<>(fixed);
    labels.put(ID, incident.id());
    labels.put(KIND, incident.kind().name().toLowerCase(Locale.ROOT));
    labels.put(DIRECTION, incident.direction().name().toLowerCase(Locale.ROOT));
    List<KeyParts.Part> parts = KeyParts.split(incident.key(), keyFields);
    Set<String> used = new HashSet<>(taken);
    for (int i = 0; i < parts.size(); i++) {
      Map<String, String> set = parts.get(i).labels();
      if (set == null) {
        labels.put(keyNames.get(i), parts.get(i).text());
      } else {
        // A total's star is no legal name, and Prometheus too leaves out what it sums over.
        Map<String, String> named = new LinkedHashMap<>(set);
        named.remove(Totals.ALL, Totals.ALL);
        Iterator<String> names = names(named.keySet(), used).iterator();
        named.values().forEach(value -> labels.put(names.next(), value));
      }
    }
    // To Alertmanager, an empty label is an absent one.
    labels.values().removeIf(String::isEmpty);
    return labels;
  }
}
