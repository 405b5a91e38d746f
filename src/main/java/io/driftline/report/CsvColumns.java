package io.driftline.report;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.regex.Pattern;

/** Turns a CSV row back into its record: {@code key.store} is a part, {@code mean.x} an entry. */
record CsvColumns(List<String> header) {
  private static final ObjectMapper JSON = new ObjectMapper();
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
        fields.set(column, column.equals("key") ? keyPart(cell) : fields.textNode(cell));
        continue;
      }
      String field = column.substring(0, dot);
      String label = column.substring(dot + 1);
      if (field.equals("key")) {
        fields.withObjectProperty(field).set(label, keyPart(cell));
      } else {
        fields.withArrayProperty(field).add(cell);
      }
      if (field.equals("mean")) {
        fields.withArrayProperty("names").add(label);
      }
    }
    return fields;
  }

  /** A label set fills one cell, as a JSON object. */
  private static JsonNode keyPart(String cell) {
    JsonNode text = JsonNodeFactory.instance.textNode(cell);
    try {
      JsonNode labels = cell.startsWith("{") ? JSON.readTree(cell) : text;
      boolean isSet =
          labels.isObject()
              && labels.toString().equals(cell)
              && labels.properties().stream().allMatch(label -> label.getValue().isTextual());
      return isSet ? labels : text;
    } catch (JsonProcessingException notJson) {
      return text;
    }
  }
}
