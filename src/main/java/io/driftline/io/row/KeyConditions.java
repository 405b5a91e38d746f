package io.driftline.io.row;

import io.driftline.config.Condition;
import io.driftline.config.JobFileException;
import io.driftline.io.BadRecord;
import io.driftline.monitor.alert.KeyPattern;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;

/** Applies {@code input.where} to events that a program has made, of which only the key is text. */
public record KeyConditions(List<Condition> conditions, List<String> keyFields)
    implements Serializable {
  /** Refuses a condition on anything but a key field, or a label within one. */
  public KeyConditions {
    for (Condition condition : conditions) {
      String field = condition.field();
      if (keyFields.stream().noneMatch(key -> field.equals(key) || field.startsWith(key + "."))) {
        throw new JobFileException(
            "input.where: "
                + BadRecord.quote(field)
                + " is not a field of input.key, and attach sees only the keys of events;"
                + " filter the stream before attach instead");
      }
    }
  }

  public boolean accept(String key) {
    for (Condition condition : conditions) {
      boolean whole = keyFields.size() == 1 && keyFields.get(0).equals(condition.field());
      String value = whole ? key : KeyPattern.part(key, condition.field());
      if (!condition.accepts(Objects.requireNonNullElse(value, "").strip())) {
        return false;
      }
    }
    return true;
  }
}
