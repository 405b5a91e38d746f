package io.driftline.io.row;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.driftline.io.BadRecord;
import io.driftline.io.Limits;
import io.driftline.io.value.CellKind;
import io.driftline.learner.Rejection.Cause;
import java.io.IOException;
import java.io.StringWriter;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/** Picks a job's fields out of one JSON object, without building a tree. */
public final class JsonFields {
  public static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS, JsonReadFeature.ALLOW_TRAILING_COMMA)
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .disable(JsonFactory.Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW)
          .streamReadConstraints(
              StreamReadConstraints.builder().maxNestingDepth(Limits.NESTING).build())
          .build();

  private static final int REMEMBERED_PATHS = 10_000;
  private static final int REMEMBERED_LENGTH = 200;

  private record Target(int slot, boolean exact, boolean parent) {}

  private final Columns columns;
  private final Map<String, Target> targets = new HashMap<>();
  private final BitSet setExactly = new BitSet();

  public JsonFields(Columns columns) {
    this.columns = columns;
  }

  /** Fills the row from UTF-8, or marks it as failed. */
  public void read(Row row) {
    setExactly.clear();
    try (JsonParser parser = row.parser()) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        parser.skipChildren();
        throw new BadRecord(Cause.MALFORMED, "not a JSON object");
      }
      readObject(parser, "", row);
      if (parser.nextToken() != null) {
        throw new BadRecord(Cause.MALFORMED, "not JSON: there is more after the object");
      }
    } catch (BadRecord fault) {
      row.fail(fault);
    } catch (IOException e) {
      row.fail(explain(e));
    }
  }

  static BadRecord explain(IOException e) {
    String message =
        String.valueOf(
            e instanceof JsonProcessingException json ? json.getOriginalMessage() : e.getMessage());
    if (e instanceof StreamConstraintsException) {
      return new BadRecord(
          Cause.LIMIT,
          message.contains("nesting")
              ? "the JSON is nested deeper than the limit of " + Limits.NESTING
              : "past a limit: " + message.replaceFirst(", from `.*", ")"));
    }
    String problem = message.replaceFirst("(?s)( \\(start marker| \\(for |: was expecting).*", "");
    return new BadRecord(
        Cause.MALFORMED, "not JSON: " + BadRecord.cut(problem.replaceAll("\\p{Cc}", "?"), 160));
  }

  private void readObject(JsonParser parser, String prefix, Row row) throws IOException {
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      parser.nextToken();
      readValue(parser, prefix.isEmpty() ? name : prefix + name, row);
    }
  }

  private void readValue(JsonParser parser, String path, Row row) throws IOException {
    Target target = target(path);
    JsonToken token = parser.currentToken();
    if (token == JsonToken.START_OBJECT && target.parent()) {
      readObject(parser, path + ".", row);
    } else if (token == JsonToken.START_ARRAY && target.parent()) {
      for (int index = 0; parser.nextToken() != JsonToken.END_ARRAY; index++) {
        readValue(parser, path + "." + index, row);
      }
    } else if (target.slot() == Columns.NONE) {
      parser.skipChildren();
    } else if (token.isStructStart()) {
      StringWriter text = new StringWriter();
      try (JsonGenerator copy = FACTORY.createGenerator(text)) {
        copy.copyCurrentStructure(parser);
      }
      set(target, text.toString(), CellKind.STRUCTURE, row);
    } else {
      String text = token == JsonToken.VALUE_NULL ? "" : parser.getText();
      set(target, text, token.isNumeric() ? CellKind.NUMBER : CellKind.TEXT, row);
    }
  }

  private void set(Target target, String text, CellKind kind, Row row) {
    int slot = target.slot();
    if (!setExactly.get(slot)) {
      row.set(slot, text, kind);
      setExactly.set(slot, target.exact());
    } else if (target.exact() && !text.equals(row.cell(slot))) {
      throw new BadRecord(
          Cause.MALFORMED, "the field " + BadRecord.quote(columns.name(slot)) + " is given twice");
    }
  }

  private Target target(String path) {
    Target target = targets.get(path);
    if (target == null) {
      target = new Target(columns.find(path), columns.isExact(path), columns.isParent(path));
      if (targets.size() < REMEMBERED_PATHS && path.length() <= REMEMBERED_LENGTH) {
        targets.put(path, target);
      }
    }
    return target;
  }
}
