package io.driftline.config;

import io.driftline.config.yaml.Setting;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The setting {@code input.where}. */
final class WhereReader {
  private WhereReader() {}

  /** In the order of the fields' names, so that the order in the file changes nothing. */
  static List<Condition> read(Setting where) {
    if (where.present() && !where.isMap()) {
      throw where.expected("fields with their values, such as {status: paid, shop: [1, 2]}");
    }
    Map<String, Condition> conditions = new TreeMap<>();
    where.paths().forEach((field, values) -> conditions.put(field, condition(field, values)));
    return List.copyOf(conditions.values());
  }

  private static Condition condition(String field, Setting values) {
    if (values.list().isEmpty() || values.isMap()) {
      throw values.expected("a value or a list of them (\"\" for an empty or absent field)");
    }
    List<String> bare = new ArrayList<>();
    List<String> quoted = new ArrayList<>();
    for (Setting value : values.list()) {
      (value.isQuoted() ? quoted : bare).add(value.text());
    }
    return new Condition(field, bare, quoted);
  }
}
