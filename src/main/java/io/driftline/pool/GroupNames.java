package io.driftline.pool;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.StringWriter;
import java.util.List;

/** Names the group of a key: a JSON object of the key fields in which its members agree. */
final class GroupNames {
  private static final JsonFactory JSON = new JsonFactory();
  private static final String EVERY_KEY = "{}";
  // A total has this in each field that it sums over.
  private static final String SUMMED = "*";

  private GroupNames() {}

  /** A total is unlike its parts, so it learns only with totals of its kind. */
  static String of(String key, List<String> by) {
    if (!key.startsWith("{")) {
      return ofPlainKey(key, by);
    }
    StringWriter name = new StringWriter();
    try (JsonParser fields = JSON.createParser(key);
        JsonGenerator out = JSON.createGenerator(name)) {
      out.writeStartObject();
      fields.nextToken();
      copyShared(fields, "", by, out);
      out.writeEndObject();
    } catch (IOException notJson) {
      // A program may give its events any key.
      return ofPlainKey(key, by);
    }
    return name.toString();
  }

  /** A label is named by its path, as in {@code labels.env}. */
  private static void copyShared(
      JsonParser fields, String prefix, List<String> by, JsonGenerator out) throws IOException {
    for (String field = fields.nextFieldName(); field != null; field = fields.nextFieldName()) {
      String path = prefix + field;
      JsonToken token = fields.nextToken();
      if (token == JsonToken.START_OBJECT && !by.contains(path)) {
        copyShared(fields, path + ".", by, out);
      } else if (by.contains(path) || SUMMED.equals(fields.getText())) {
        out.writeFieldName(path);
        out.copyCurrentStructure(fields);
      } else {
        fields.skipChildren();
      }
    }
  }

  private static String ofPlainKey(String key, List<String> by) {
    return by.isEmpty() && !key.equals(SUMMED) ? EVERY_KEY : key;
  }
}
