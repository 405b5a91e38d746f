package io.driftline.config;

import io.driftline.Internal;
import java.util.Locale;

/** The streams that a job can write. */
@Internal
public enum Stream {
  ESTIMATES,
  INTERVALS,
  ALERTS,
  INCIDENTS,
  FORECASTS,
  SMOOTHED,
  DECISIONS,
  POSTERIORS,
  REJECTED;

  /** The name in a job file, and of the stream's file. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
