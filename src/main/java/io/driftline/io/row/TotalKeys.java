package io.driftline.io.row;

import io.driftline.io.write.JsonRecordWriter;
import io.driftline.io.write.KeyParts;
import io.driftline.io.write.KeyParts.Part;
import io.driftline.shape.Totals;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Names the totals that a key belongs to. It serves one thread. */
public final class TotalKeys {
  private static final int REMEMBERED = 1 << 14;

  private record Known(String key, List<String> totals) {}

  private final List<String> fields;
  private final List<List<String>> kinds;
  private final @Nullable Known[] recent = new Known[REMEMBERED];

  public TotalKeys(List<String> fields, Totals totals) {
    this.fields = fields;
    kinds = totals.kept();
  }

  /** Each once. They hold the key itself if it is that of a total. */
  public List<String> of(String key) {
    int slot = key.hashCode() & (REMEMBERED - 1);
    Known known = recent[slot];
    if (known == null || !known.key.equals(key)) {
      List<Part> parts = KeyParts.split(key, fields);
      known = new Known(key, kinds.stream().map(kept -> total(parts, kept)).distinct().toList());
      recent[slot] = known;
    }
    return known.totals;
  }

  private String total(List<Part> parts, List<String> kept) {
    StringBuilder object = new StringBuilder();
    boolean labelled = false;
    for (int i = 0; i < fields.size(); i++) {
      String field = fields.get(i);
      Part part = parts.get(i);
      JsonRecordWriter.quote(field, object.append(i == 0 ? '{' : ','));
      object.append(':');
      Map<String, String> labels = keptLabels(field, part, kept);
      if (labels.isEmpty()) {
        JsonRecordWriter.quote(kept.contains(field) ? part.text() : Totals.ALL, object);
      } else {
        object.append(KeyParts.object(labels));
        labelled = true;
      }
    }
    return fields.size() > 1 || labelled ? object.append('}').toString() : Totals.ALL;
  }

  /** A label that a key lacks is empty, as it is to Prometheus. */
  private static Map<String, String> keptLabels(String field, Part part, List<String> kept) {
    Map<String, String> own = part.labels();
    Map<String, String> labels = new TreeMap<>();
    if (own != null && kept.contains(field)) {
      return own;
    }
    for (String path : kept) {
      if (own != null && path.startsWith(field + ".")) {
        String name = path.substring(field.length() + 1);
        labels.put(name, own.getOrDefault(name, ""));
        // It stands for all the labels that are summed over.
        labels.put(Totals.ALL, Totals.ALL);
      }
    }
    return labels;
  }
}
