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
 * @param fields for a key of several fields: each that is named must match one of its own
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

  /** A key of several fields is a JSON object of their texts. */
  private static @Nullable String part(String key, String field) {
    try (JsonParser parts = JSON.createParser(key)) {
      if (parts.nextToken() != JsonToken.START_OBJECT) {
        return null;
      }
      for (String name = parts.nextFieldName(); name != null; name = parts.nextFieldName()) {
        String text = parts.nextTextValue();
        if (name.equals(field)) {
          return text;
        }
        parts.skipChildren();
      }
      return null;
    } catch (IOException notJson) {
      // A program may give its events any key.
      return null;
    }
  }
}
