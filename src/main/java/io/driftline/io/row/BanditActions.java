package io.driftline.io.row;

import static io.driftline.io.BadRecord.quote;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.driftline.io.BadRecord;
import io.driftline.io.value.CellKind;
import io.driftline.learner.Action;
import io.driftline.learner.Field;
import io.driftline.learner.Rejection.Cause;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads a bandit's decide, reward and observe events. */
final class BanditActions {
  private static final ObjectMapper TREES = new ObjectMapper(JsonFields.FACTORY.copy());

  private final List<String> arms;
  private final List<Field> fields;
  private final Columns columns;
  private final Cells cells;
  private final int id;
  private final int arm;
  private final int offered;

  /** For each arm, the slots of columns such as {@code price.a}, in the order of the fields. */
  private final Map<String, int[]> armSlots = new LinkedHashMap<>();

  private final int firstArmSlot;
  private final int lastArmSlot;

  BanditActions(List<String> arms, List<Field> fields, Columns columns, Cells cells) {
    this.arms = arms;
    this.fields = fields;
    this.columns = columns;
    this.cells = cells;
    id = columns.add("id");
    arm = columns.add("arm");
    offered = columns.add("arms");
    firstArmSlot = columns.size();
    for (String name : arms) {
      armSlots.put(
          name,
          fields.stream()
              .mapToInt(f -> f.response() ? Columns.NONE : columns.add(f.name() + "." + name))
              .toArray());
    }
    lastArmSlot = columns.size() - 1;
  }

  /** Fills in the values that the event has; the others are NaN. */
  Action read(String type, Row row, double[] values) {
    Arrays.fill(values, Double.NaN);
    return switch (type) {
      case "decide" -> new Action.Decide(cells.identifier(row, id), offers(row, values));
      case "reward" -> {
        cells.readResponses(row, fields, values);
        yield new Action.Reward(cells.identifier(row, id));
      }
      case "observe" -> {
        String name = cells.identifier(row, arm);
        cells.readResponses(row, fields, values);
        readShared(row, values);
        System.arraycopy(offer(name, null, row, values).values(), 0, values, 0, values.length);
        yield new Action.Observe(name);
      }
      case "" ->
          throw new BadRecord(
              Cause.MISSING_FIELD,
              "a bandit's event needs a type (input.type-field): decide, reward or observe");
      default ->
          throw new BadRecord(
              Cause.BAD_VALUE,
              "unknown type "
                  + quote(type)
                  + Cells.advice(type, List.of("decide", "reward", "observe")));
    };
  }

  private void readShared(Row row, double[] values) {
    for (int i = 0; i < values.length; i++) {
      if (!fields.get(i).response()) {
        values[i] = cells.value(row, columns.fields[i], fields.get(i));
      }
    }
  }

  private List<Action.Offer> offers(Row row, double[] values) {
    String cell = row.cell(offered);
    String text = cell == null ? "" : cell.strip();
    if (text.isEmpty() && !hasArmColumns(row)) {
      cells.readContext(
          row,
          fields,
          values,
          field -> {
            throw cells.missing(row, columns.fields[field]);
          });
      return List.of();
    }
    readShared(row, values);
    List<Action.Offer> offers = new ArrayList<>();
    if (text.startsWith("[") || text.startsWith("{")) {
      readTree(text, row, values, offers);
    } else {
      for (String name : text.isEmpty() ? arms : List.of(text.split("\\|", -1))) {
        offers.add(offer(name.strip(), null, row, values));
      }
    }
    if (offers.isEmpty()) {
      throw new BadRecord(Cause.BAD_VALUE, "'arms' offers no arm; leave it out to offer all");
    }
    if (offers.stream().map(Action.Offer::arm).distinct().count() < offers.size()) {
      throw new BadRecord(Cause.BAD_VALUE, "'arms' offers an arm twice");
    }
    return offers;
  }

  private boolean hasArmColumns(Row row) {
    for (int i = 0; i < row.filledCount(); i++) {
      int slot = row.filledSlot(i);
      if (slot >= firstArmSlot && slot <= lastArmSlot) {
        return true;
      }
    }
    return false;
  }

  private void readTree(String text, Row row, double[] shared, List<Action.Offer> offers) {
    JsonNode tree;
    try {
      tree = TREES.readTree(text);
    } catch (IOException e) {
      throw JsonFields.explain(e).in("arms");
    }
    if (tree.size() > arms.size()) {
      throw new BadRecord(Cause.BAD_VALUE, "'arms' offers more arms than bandit.arms lists");
    }
    if (tree.isObject()) {
      tree.properties().forEach(e -> offers.add(offer(e.getKey(), e.getValue(), row, shared)));
    } else {
      for (JsonNode item : tree) {
        offers.add(offer((item.isObject() ? item.path("arm") : item).asText(), item, row, shared));
      }
    }
  }

  private Action.Offer offer(String name, @Nullable JsonNode own, Row row, double[] shared) {
    int[] slots = armSlots.get(name);
    if (slots == null) {
      throw new BadRecord(Cause.BAD_VALUE, "unknown arm " + quote(name) + Cells.advice(name, arms));
    }
    double[] values = shared.clone();
    for (int i = 0; i < values.length; i++) {
      Field field = fields.get(i);
      if (field.response()) {
        continue;
      }
      double value = own == null ? Double.NaN : ownValue(own, i);
      if (Double.isNaN(value)) {
        value = cells.value(row, slots[i], field);
      }
      if (!Double.isNaN(value)) {
        values[i] = value;
      } else if (Double.isNaN(values[i])) {
        throw new BadRecord(
            Cause.MISSING_FIELD,
            "the field " + quote(field.name()) + " is missing for the arm " + quote(name));
      }
    }
    return new Action.Offer(name, values);
  }

  private double ownValue(JsonNode own, int index) {
    Field field = fields.get(index);
    JsonNode node =
        own.has(field.name())
            ? own.get(field.name())
            : own.at("/" + field.name().replace('.', '/'));
    if (node.isMissingNode() || node.isNull()) {
      return Double.NaN;
    }
    return cells.value(
        node.isContainerNode() ? node.toString() : node.asText(),
        node.isNumber() ? CellKind.NUMBER : CellKind.TEXT,
        columns.fields[index],
        field);
  }
}
