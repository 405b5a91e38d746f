package io.driftline.config;

import io.driftline.Internal;
import java.io.Serializable;
import java.util.Map;

/** A Kafka cluster and the client properties to reach it with. */
@Internal
public record Kafka(String bootstrapServers, Map<String, String> properties)
    implements Serializable {
  /** Leaves out the properties, which may hold secrets. */
  @Override
  public String toString() {
    return "Kafka";
  }
}
