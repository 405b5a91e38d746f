package io.driftline.config;

import io.driftline.config.yaml.Setting;
import io.driftline.monitor.AlertSettings;
import io.driftline.monitor.alert.AlertPolicy;
import io.driftline.monitor.alert.AlertRule;
import io.driftline.monitor.alert.Glob;
import io.driftline.monitor.alert.KeyPattern;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The keys of the {@code monitor} section that choose alerts, and its {@code rules}. */
final class AlertsReader {
  private static final double MOST_SENSITIVITY = 100;
  private static final Pattern PERCENT = Pattern.compile("(\\d{1,9}(?:\\.\\d{1,20})?) ?%");
  // The name under which a rule matches a key's whole text, as in the output.
  private static final String WHOLE_KEY = "key";

  private final List<String> keyFields;
  private final ZoneId zone;

  AlertsReader(List<String> keyFields, ZoneId zone) {
    this.keyFields = keyFields;
    this.zone = zone;
  }

  AlertSettings read(Setting monitor, AlertSettings defaults) {
    AlertPolicy common =
        policy(
            monitor,
            new AlertPolicy(
                defaults.sensitivity(), defaults.direction(), defaults.minSize(), false));
    List<AlertRule> rules = new ArrayList<>();
    monitor.get("rules").list().forEach(rule -> rules.add(rule(rule, common)));
    if (common.relative()) {
      // The settings' own least size is in the data's units.
      rules.add(AlertRule.always(common));
    }
    return new AlertSettings(
        common.sensitivity(),
        common.direction(),
        common.relative() ? 0 : common.minSize(),
        monitor.get("adapt").flag(defaults.adapt()),
        List.copyOf(rules));
  }

  private AlertRule rule(Setting rule, AlertPolicy common) {
    rule.allow("match", "from", "until", "mute", "sensitivity", "direction", "min-size");
    long from = time(rule.get("from"), Long.MIN_VALUE);
    long until = time(rule.get("until"), Long.MAX_VALUE);
    if (until <= from) {
      throw rule.get("until").expected("a time after from");
    }
    AlertPolicy own = policy(rule, common);
    if (rule.get("mute").flag(false)) {
      own = new AlertPolicy(0, own.direction(), own.minSize(), own.relative());
    }
    return new AlertRule(keys(rule.get("match")), from, until, own);
  }

  /** What the section leaves out is inherited. */
  private static AlertPolicy policy(Setting section, AlertPolicy inherited) {
    double sensitivity = section.get("sensitivity").number(inherited.sensitivity());
    if (sensitivity < 0 || sensitivity > MOST_SENSITIVITY) {
      throw section.get("sensitivity").expected("a number from 0 to 100");
    }
    AlertSettings.Direction direction = section.get("direction").choice(inherited.direction());
    Setting size = section.get("min-size");
    if (!size.present()) {
      return new AlertPolicy(sensitivity, direction, inherited.minSize(), inherited.relative());
    }
    Matcher percent = PERCENT.matcher(size.text());
    if (percent.matches()) {
      return new AlertPolicy(
          sensitivity, direction, Double.parseDouble(percent.group(1)) / 100, true);
    }
    if (size.text().endsWith("%") || size.number() < 0) {
      throw size.expected("a number that is not negative, or a share such as 20%");
    }
    return new AlertPolicy(sensitivity, direction, size.number(), false);
  }

  private KeyPattern keys(Setting match) {
    if (!match.isMap()) {
      return match.present() ? new KeyPattern(globs(match), Map.of()) : KeyPattern.ANY;
    }
    List<Glob> whole = List.of();
    Map<String, List<Glob>> fields = new HashMap<>();
    for (Map.Entry<String, Setting> entry : match.paths().entrySet()) {
      String name = entry.getKey();
      boolean label =
          !keyFields.contains(name) && keyFields.stream().anyMatch(f -> name.startsWith(f + "."));
      if (label || (keyFields.size() > 1 && keyFields.contains(name))) {
        fields.put(name, globs(entry.getValue()));
      } else if (whole.isEmpty() && (keyFields.contains(name) || name.equals(WHOLE_KEY))) {
        whole = globs(entry.getValue());
      } else {
        throw entry.getValue().error(whole.isEmpty() ? notAField() : "the key is matched twice");
      }
    }
    return new KeyPattern(whole, Map.copyOf(fields));
  }

  private String notAField() {
    return keyFields.isEmpty()
        ? "input.key names no field, so match the whole key: {key: \"test-*\"}"
        : "not a field of the key, whose fields are "
            + String.join(", ", keyFields)
            + "; a label within a field is written field.label";
  }

  private static List<Glob> globs(Setting patterns) {
    if (patterns.list().isEmpty()) {
      throw patterns.expected("a pattern such as \"test-*\", or a list of them");
    }
    return patterns.texts().stream().map(Glob::parse).toList();
  }

  private long time(Setting setting, long absent) {
    return setting.present() ? WrittenTime.read(setting, zone).millis() : absent;
  }
}
