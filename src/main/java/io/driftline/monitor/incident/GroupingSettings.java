package io.driftline.monitor.incident;

import io.driftline.learner.Span;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The job file's {@code output.grouping}.
 *
 * @param within how far apart in event time alerts may start; null for a few steps
 * @param quiet how long, by the wall clock, a live step waits for another alert
 */
public record GroupingSettings(@Nullable Span within, Span quiet) implements Serializable {
  public static final GroupingSettings DEFAULT =
      new GroupingSettings(null, new Span(10, Span.Unit.SECOND));
}
