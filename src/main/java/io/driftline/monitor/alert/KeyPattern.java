package io.driftline.monitor.alert;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Chooses keys by their text.
 *
 * @param whole the key must match one of these, if there are any
 * @param fields each field or label of the key that is named must match one of its own
 */
public record KeyPattern(List<Glob> whole, Map<String, List<Glob>> fields) implements Serializable {
  public static final KeyPattern ANY = new KeyPattern(List.of(), Map.of());

  private static final JsonFactory JSON = new JsonFactory();

  boolean matches(String key) {
    return (whole.isEmpty() || matchesAny(whole, key))
        && fields.entrySet().stream()
            .allMatch(field -> matchesAny(field.getValue(), part(key, field.getKey())));
  }

  private static boolean matchesAny(List<Glob> globs, @Nullable String text) {
    return text != null && globs.stream().anyMatch(glob -> glob.matches(text));
  }

  /**
   * The text of a field, or of a label such as {@code labels.env}, in a key that is a JSON object
   * of its fields; null if it has none such.
   */
  public static @Nullable String part(String key, String path) {
    try (JsonParser parts = JSON.createParser(key)) {
      return parts.nextToken() == JsonToken.START_OBJECT ? find(parts, path) : null;
    } catch (IOException notJson) {
      // A program may give its events any key.
      return null;
    }
  }

  private static @Nullable String find(JsonParser object, String path) throws IOException {
    for (String name = object.nextFieldName(); name != null; name = object.nextFieldName()) {
      JsonToken token = object.nextToken();
      String found = null;
      if (token == JsonToken.START_OBJECT && path.startsWith(name + ".")) {
        found = find(object, path.substring(name.length() + 1));
      } else if (token.isScalarValue() && name.equals(path)) {
        found = object.getText();
      }
      if (found != null) {
        return found;
      }
      object.skipChildren();
    }
    return null;
  }
}
