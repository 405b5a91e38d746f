package io.driftline.config;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;
import org.snakeyaml.engine.v2.nodes.Tag;

/** Turns YAML into settings that know their lines. */
final class Yaml {
  private final String file;

  private Yaml(String file) {
    this.file = file;
  }

  static Setting parse(String text, String file, Map<String, String> variables) {
    Yaml yaml = new Yaml(file);
    try {
      Node root =
          new Compose(LoadSettings.builder().build())
              .composeString(text)
              .orElseThrow(() -> new JobFileException(file + ": the job file is empty"));
      return yaml.convert(root, root, "");
    } catch (MarkedYamlEngineException e) {
      throw new JobFileException(yaml.place(e.getProblemMark()) + ": not YAML: " + e.getProblem());
    }
  }

  private Setting convert(Node node, Node anchor, String path) {
    String place = place(anchor.getStartMark());
    if (node instanceof MappingNode mapping) {
      Map<String, Setting> entries = new LinkedHashMap<>();
      for (NodeTuple entry : mapping.getValue()) {
        String key = ((ScalarNode) entry.getKeyNode()).getValue();
        Setting child =
            convert(entry.getValueNode(), entry.getKeyNode(), Setting.childPath(path, key));
        if (entries.put(key, child) != null) {
          throw child.error("this key is given twice");
        }
      }
      return new Setting(place, path, new Setting.Entries(entries));
    }
    if (node instanceof SequenceNode sequence) {
      List<Setting> items = new ArrayList<>();
      for (Node item : sequence.getValue()) {
        items.add(convert(item, item, path + "[" + items.size() + "]"));
      }
      return new Setting(place, path, new Setting.Items(items));
    }
    String text = ((ScalarNode) node).getValue();
    return new Setting(
        place, path, node.getTag().equals(Tag.NULL) ? null : new Setting.Text(text, text));
  }

  private String place(Optional<Mark> mark) {
    return file + mark.map(at -> ", line " + (at.getLine() + 1)).orElse("");
  }
}
