package io.driftline.config.yaml;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import io.driftline.config.JobFileException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A job-file setting given from outside the file.
 *
 * @param path such as {@code clock.step} or {@code model.components[0].noise}
 * @param yaml the value, on one line
 */
public record Assignment(String path, String yaml) {
  private static final Pattern PATH = Pattern.compile("[\\w-]+(\\.[\\w-]+|\\[\\d{1,6}]){0,12}");
  private static final Pattern BARE = Pattern.compile("(?!(?i:null)$)[\\w/][\\w./+-]*");
  private static final Pattern YAML =
      Pattern.compile("\\[.*]|\\{.*}|\".*\"|'.*'|null|-[\\d.eE+-]+");

  /** Reads {@code path=value}. A value that is no list, map or quoted text is taken as it is. */
  public static Assignment parse(String argument) {
    int equals = argument.indexOf('=');
    if (equals < 0 || !PATH.matcher(argument.substring(0, equals)).matches()) {
      throw new JobFileException("--set takes a setting and its value, such as clock.step=1d");
    }
    String value = argument.substring(equals + 1);
    return new Assignment(
        argument.substring(0, equals), YAML.matcher(value).matches() ? value : quote(value));
  }

  public static Assignment of(String path, String text) {
    return new Assignment(path, quote(text));
  }

  public static Assignment of(String path, List<String> texts) {
    return new Assignment(
        path, texts.stream().map(Assignment::quote).collect(Collectors.joining(", ", "[", "]")));
  }

  private static String quote(String text) {
    return BARE.matcher(text).matches()
        ? text
        : '"' + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + '"';
  }

  /** The keys and list indices along the path. The name of a Kafka property keeps its dots. */
  public List<String> steps() {
    String[] halves = path.split("(?<=\\.properties)\\.", 2);
    List<String> steps = new ArrayList<>(Arrays.asList(halves[0].split("\\.|(?=\\[)", -1)));
    if (halves.length > 1) {
      steps.add(halves[1]);
    }
    return steps;
  }

  public Setting applyTo(Setting root, Variables variables) {
    return replace(root, steps(), Yaml.parseArgument(yaml, path, variables));
  }

  private static Setting replace(Setting at, List<String> steps, Setting value) {
    if (steps.isEmpty()) {
      return value;
    }
    String step = steps.get(0);
    List<String> rest = steps.subList(1, steps.size());
    if (step.startsWith("[")) {
      List<Setting> items = new ArrayList<>(at.list());
      int index = Integer.parseInt(step.substring(1, step.length() - 1));
      if (index >= items.size()) {
        throw at.error("there is no item " + step + " to set; the first is [0]");
      }
      items.set(index, replace(items.get(index), rest, value));
      return at.with(new Setting.Items(items));
    }
    Map<String, Setting> entries = new LinkedHashMap<>(at.entries());
    entries.put(step, replace(at.get(step), rest, value));
    return at.with(new Setting.Entries(entries));
  }
}
