package io.driftline.benchmark.bandit;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** A policy's settings, written as {@code name=value name=value}. */
record Tuning(Map<String, String> values) {
  static Tuning parse(String text) {
    Map<String, String> values = new LinkedHashMap<>();
    for (String pair : text.strip().split(" +")) {
      int equals = pair.indexOf('=');
      values.put(pair.substring(0, equals), pair.substring(equals + 1));
    }
    return new Tuning(values);
  }

  String text(String name) {
    return Objects.requireNonNull(values.get(name), name);
  }

  double number(String name) {
    return Double.parseDouble(text(name));
  }

  Tuning with(String name, String value) {
    Map<String, String> changed = new LinkedHashMap<>(values);
    changed.put(name, value);
    return new Tuning(changed);
  }

  @Override
  public String toString() {
    return values.entrySet().stream()
        .map(entry -> entry.getKey() + "=" + entry.getValue())
        .collect(Collectors.joining(" "));
  }
}
