package io.driftline.io.row;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.driftline.io.BadRecord;
import io.driftline.io.Limits;
import io.driftline.io.value.NumberReader;
import io.driftline.learner.Rejection.Cause;
import java.io.IOException;
import java.util.SortedMap;
import java.util.TreeMap;

/** Reads a JSON object as labels: texts by name, with what is nested named by its path. */
final class LabelSet {
  private final SortedMap<String, String> labels = new TreeMap<>();
  private int length;

  private LabelSet() {}

  static SortedMap<String, String> read(String object) {
    LabelSet set = new LabelSet();
    try (JsonParser parser = JsonFields.FACTORY.createParser(object)) {
      parser.nextToken();
      set.readInside(parser, "");
    } catch (IOException e) {
      throw JsonFields.explain(e);
    }
    return set.labels;
  }

  private void readInside(JsonParser parser, String prefix) throws IOException {
    boolean list = parser.currentToken() == JsonToken.START_ARRAY;
    for (int index = 0; !parser.nextValue().isStructEnd(); index++) {
      String name = prefix + (list ? Integer.toString(index) : parser.currentName());
      JsonToken token = parser.currentToken();
      if (name.length() > Limits.KEY_CHARS) {
        throw Limits.tooLong("a label's name");
      }
      if (token.isStructStart()) {
        readInside(parser, name + ".");
      } else if (token != JsonToken.VALUE_NULL) {
        add(name, Cells.asIdentifier(NumberReader.strip(parser.getText()), token.isNumeric()));
      }
    }
  }

  /** As in Prometheus, an empty label is an absent one. */
  private void add(String name, String value) {
    if (value.isEmpty()) {
      return;
    }
    String earlier = labels.put(name, value);
    if (earlier != null && !earlier.equals(value)) {
      throw new BadRecord(
          Cause.MALFORMED, "the label " + BadRecord.quote(name) + " is given twice");
    }
    length += name.length() + value.length();
    if (length > Limits.KEY_CHARS) {
      throw Limits.tooLong("the key");
    }
  }
}
