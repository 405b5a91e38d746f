package io.driftline.flink;

import io.driftline.Internal;
import org.slf4j.LoggerFactory;

/** What a user must hear of although the job goes on. An embedded run shows this log alone. */
@Internal
public final class Warnings {
  public static final String LOGGER = "io.driftline.warnings";

  private Warnings() {}

  public static void warn(String message) {
    LoggerFactory.getLogger(LOGGER).warn(message);
  }
}
