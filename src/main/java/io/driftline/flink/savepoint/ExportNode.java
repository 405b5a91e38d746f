package io.driftline.flink.savepoint;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.driftline.learner.KeyState;
import io.driftline.monitor.Tracker;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One place in a line of an export, present or not. People edit exports, so whatever is wrong is an
 * {@link IllegalArgumentException} that names the place.
 */
record ExportNode(String path, JsonNode node) {
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();
  private static final Pattern QUOTED_NUMBER =
      Pattern.compile("NaN|-?(Infinity|\\d+(\\.\\d+)?([eE][-+]?\\d+)?)");
  private static final String NO_TIME = "none";
  private static final String END = "end";

  static ExportNode parse(String line) {
    try {
      return new ExportNode("", JSON.readTree(withoutMark(line)));
    } catch (JacksonException e) {
      throw new IllegalArgumentException(e.getOriginalMessage(), e);
    }
  }

  /** Some editors put a byte-order mark before the first line. */
  static String withoutMark(String line) {
    return line.startsWith("\uFEFF") ? line.substring(1) : line;
  }

  static ObjectNode object() {
    return JSON.createObjectNode();
  }

  static ArrayNode array(double[] numbers) {
    ArrayNode array = JSON.createArrayNode();
    for (double number : numbers) {
      array.add(number);
    }
    return array;
  }

  /** A time as ISO 8601. As numbers, the two extremes would not survive a tool such as jq. */
  static String time(long time) {
    if (time == KeyState.NONE) {
      return NO_TIME;
    }
    return time == Tracker.NEVER ? END : Instant.ofEpochMilli(time).toString();
  }

  boolean present() {
    return !node.isMissingNode() && !node.isNull();
  }

  ExportNode get(String name) {
    return new ExportNode(path.isEmpty() ? name : path + "." + name, node.path(name));
  }

  /** Refuses anything but an object with some of these fields. */
  ExportNode allow(String... names) {
    List<String> known = List.of(names);
    for (String name : entries().keySet()) {
      if (!known.contains(name)) {
        throw get(name).error("unknown field; expected one of " + known);
      }
    }
    return this;
  }

  Map<String, ExportNode> entries() {
    expect(node.isObject(), "an object");
    Map<String, ExportNode> entries = new LinkedHashMap<>();
    node.fieldNames().forEachRemaining(name -> entries.put(name, get(name)));
    return entries;
  }

  <T> List<T> list(Function<ExportNode, T> reader) {
    expect(node.isArray(), "a list");
    List<T> items = new ArrayList<>();
    node.forEach(item -> items.add(reader.apply(new ExportNode(path + "." + items.size(), item))));
    return items;
  }

  <T> @Nullable T optional(Function<ExportNode, T> reader) {
    return present() ? reader.apply(this) : null;
  }

  <T> T or(T fallback, Function<ExportNode, T> reader) {
    return present() ? reader.apply(this) : fallback;
  }

  String text() {
    expect(present() && node.isValueNode(), "text");
    return node.asText();
  }

  boolean flag() {
    expect(node.asText().equals("true") || node.asText().equals("false"), "true or false");
    return node.asBoolean();
  }

  long whole() {
    boolean whole = node.canConvertToExactIntegral() && node.canConvertToLong();
    expect(whole || node.asText().matches("-?\\d{1,18}"), "a whole number");
    return node.asLong();
  }

  int integer() {
    expect(whole() == node.asInt(), "a whole number of 32 bits");
    return node.asInt();
  }

  double number() {
    expect(node.isNumber() || QUOTED_NUMBER.matcher(node.asText()).matches(), "a number");
    return node.isNumber() ? node.asDouble() : Double.parseDouble(node.asText());
  }

  double[] numbers() {
    return list(ExportNode::number).stream().mapToDouble(Double::doubleValue).toArray();
  }

  long time() {
    try {
      return switch (node.asText()) {
        case NO_TIME -> KeyState.NONE;
        case END -> Tracker.NEVER;
        default -> Instant.parse(node.asText()).toEpochMilli();
      };
    } catch (DateTimeException | ArithmeticException e) {
      throw expected("a time such as 2024-03-01T12:00:00Z, or none");
    }
  }

  IllegalArgumentException error(String message) {
    return new IllegalArgumentException(path.isEmpty() ? message : path + ": " + message);
  }

  IllegalArgumentException expected(String what) {
    String found = node.isContainerNode() ? "another kind of value" : node.toString();
    return error("expected " + what + (present() ? ", but found " + found : ", but it is missing"));
  }

  private void expect(boolean holds, String what) {
    if (!holds) {
      throw expected(what);
    }
  }
}
