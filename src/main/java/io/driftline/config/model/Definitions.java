package io.driftline.config.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.driftline.config.yaml.Setting;
import io.driftline.learner.Clock;
import io.driftline.learner.OpenDays;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Carries the sections that define a bandit, and no others, through a published posterior. */
public final class Definitions {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  private Definitions() {}

  static String write(Clock clock, Setting model, Setting bandit) {
    ObjectNode root = NODES.objectNode();
    ObjectNode calendar =
        root.putObject("clock")
            .put("step", Objects.toString(clock.step(), "event"))
            .put("mode", clock.mode() == Clock.Mode.GRID ? "grid" : "continuous")
            .put("zone", clock.zone().getId());
    if (clock.origin() != null) {
      calendar.put("origin", clock.origin().toString());
    }
    if (clock.hasClosedDays()) {
      OpenDays.names(clock.days()).forEach(calendar.putArray("days")::add);
    }
    root.set("model", node(model));
    root.set("bandit", node(bandit));
    return root.toString();
  }

  public static Setting read(JsonNode definition) {
    return setting(definition, "");
  }

  private static JsonNode node(Setting setting) {
    if (setting.isMap()) {
      ObjectNode object = NODES.objectNode();
      setting.entries().forEach((key, child) -> object.set(key, node(child)));
      return object;
    }
    if (setting.isList()) {
      ArrayNode array = NODES.arrayNode();
      setting.list().forEach(item -> array.add(node(item)));
      return array;
    }
    return setting.present() ? NODES.textNode(setting.text()) : NODES.nullNode();
  }

  private static Setting setting(JsonNode node, String path) {
    Setting.Value value = null;
    if (node.isObject()) {
      Map<String, Setting> entries = new LinkedHashMap<>();
      node.forEachEntry(
          (key, child) -> entries.put(key, setting(child, Setting.childPath(path, key))));
      value = new Setting.Entries(entries);
    } else if (node.isArray()) {
      List<Setting> items = new ArrayList<>();
      node.forEach(item -> items.add(setting(item, path + "[" + items.size() + "]")));
      value = new Setting.Items(items);
    } else if (!node.isNull()) {
      value = new Setting.Text(node.asText(), node.asText(), false);
    }
    return new Setting("the posterior's job", path, value);
  }
}
