package io.driftline.io.deliver;

import java.util.EnumMap;
import java.util.Map;
import java.util.function.Consumer;

/** Counts what happens at one endpoint, and warns of trouble without flooding the log. */
final class Tally {
  private static final long QUIET_MILLIS = 60_000;

  private final String endpoint;
  private final Consumer<String> warnings;
  private final Map<DeliveryCount, Long> counts = new EnumMap<>(DeliveryCount.class);
  private final Map<DeliveryCount, Long> quietUntil = new EnumMap<>(DeliveryCount.class);

  Tally(String endpoint, Consumer<String> warnings) {
    this.endpoint = endpoint;
    this.warnings = warnings;
  }

  long get(DeliveryCount count) {
    return counts.getOrDefault(count, 0L);
  }

  void add(DeliveryCount count, long amount) {
    counts.merge(count, amount, Long::sum);
  }

  /** Counts one, and warns unless it has just warned of the same kind. */
  void trouble(DeliveryCount count, String message, long now) {
    add(count, 1);
    if (now >= quietUntil.getOrDefault(count, Long.MIN_VALUE)) {
      quietUntil.put(count, now + QUIET_MILLIS);
      warn(message);
    }
  }

  void warn(String message) {
    warnings.accept(endpoint + ": " + message);
  }
}
