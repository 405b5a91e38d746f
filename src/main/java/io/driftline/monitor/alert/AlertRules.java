package io.driftline.monitor.alert;

import io.driftline.monitor.AlertSettings;
import java.util.List;

/** Finds the policy for a key at a time: that of the first rule that matches, or else the job's. */
public final class AlertRules {
  private final List<AlertRule> rules;
  private final AlertPolicy otherwise;
  private final double leastThreshold;

  public AlertRules(AlertSettings settings) {
    rules = settings.rules();
    otherwise =
        new AlertPolicy(settings.sensitivity(), settings.direction(), settings.minSize(), false);
    leastThreshold =
        rules.stream()
            .mapToDouble(rule -> rule.policy().threshold())
            .reduce(Math.min(1, otherwise.threshold()), Math::min);
  }

  public AlertPolicy policyFor(String key, long time) {
    for (AlertRule rule : rules) {
      if (time >= rule.from() && time < rule.until() && rule.keys().matches(key)) {
        return rule.policy();
      }
    }
    return otherwise;
  }

  /** No key finds news in less. */
  double leastThreshold() {
    return leastThreshold;
  }
}
