package io.driftline.report;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.regex.Pattern;

/** Turns a CSV row back into its record: {@code key.store} is a part, {@code mean.x} an entry. */
record CsvColumns(List<String> header) {
  private static final Pattern FORMULA_GUARD = Pattern.compile("^'(?=[-=+@\t\r\n])");

  ObjectNode fields(List<String> row) {
    ObjectNode fields = JsonNodeFactory.instance.objectNode();
    for (int i = 0; i < header.size(); i++) {
      String column = header.get(i);
      String cell =
          row.get(i).startsWith("'")
              ? FORMULA_GUARD.matcher(row.get(i)).replaceFirst("")
              : row.get(i);
      int dot = column.indexOf('.');
      if (dot < 0) {
        fields.put(column, cell);
        continue;
      }
      String field = column.substring(0, dot);
      String label = column.substring(dot + 1);
      if (field.equals("key")) {
        fields.withObjectProperty(field).put(label, cell);
      } else {
        fields.withArrayProperty(field).add(cell);
      }
      if (field.equals("mean")) {
        fields.withArrayProperty("names").add(label);
      }
    }
    return fields;
  }
}
