package io.driftline.io.write;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Takes a key of several fields apart. */
public final class KeyParts {
  private static final JsonFactory JSON = new JsonFactory();

  private KeyParts() {}

  /** The text of each field. A key that is no such object, as {@code *} is not, stands for all. */
  public static List<String> split(String key, int fields) {
    List<String> whole = Collections.nCopies(fields, key);
    if (fields == 1 || !key.startsWith("{")) {
      return whole;
    }
    List<String> parts = new ArrayList<>(fields);
    try (JsonParser object = JSON.createParser(key)) {
      object.nextToken();
      while (object.nextFieldName() != null && object.nextToken().isScalarValue()) {
        parts.add(object.getText());
      }
    } catch (IOException notJson) {
      return whole;
    }
    return parts.size() == fields ? parts : whole;
  }
}
