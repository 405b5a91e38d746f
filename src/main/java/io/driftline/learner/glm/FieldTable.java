package io.driftline.learner.glm;

import io.driftline.learner.Field;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects the fields that the parts of a model read, each once. */
final class FieldTable {
  private final List<Field> fields = new ArrayList<>();

  List<Field> fields() {
    return List.copyOf(fields);
  }

  int addResponse(Field field) {
    if (indexOf(field.name()) >= 0) {
      throw new IllegalArgumentException("'" + field.name() + "' is a response twice");
    }
    fields.add(field);
    return fields.size() - 1;
  }

  /** The index of a numeric response. */
  int response(String name) {
    int index = indexOf(name);
    if (index < 0 || !fields.get(index).response() || !fields.get(index).levels().isEmpty()) {
      throw new IllegalArgumentException("lags need a numeric response, and '" + name + "' is not");
    }
    return index;
  }

  /** The index of a number, or -1 if no field is named. */
  int optional(@Nullable String name) {
    return name == null ? -1 : add(Field.number(name));
  }

  int add(Field field) {
    int index = indexOf(field.name());
    if (index < 0) {
      fields.add(field);
      return fields.size() - 1;
    }
    if (fields.get(index).response()) {
      throw new IllegalArgumentException(
          "'" + field.name() + "' is a response, so it cannot also be an input; use its lags");
    }
    if (!fields.get(index).levels().equals(field.levels())) {
      throw new IllegalArgumentException(
          "'" + field.name() + "' must be a number everywhere, or have the same levels everywhere");
    }
    return index;
  }

  private int indexOf(String name) {
    return fields.stream().map(Field::name).toList().indexOf(name);
  }
}
