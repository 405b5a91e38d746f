package io.driftline.monitor;

import io.driftline.Internal;
import io.driftline.learner.Span;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What to report about each series.
 *
 * @param level the probability inside an interval
 * @param heartbeat the time between the ticks of a silent key; null for no ticks
 * @param maxTicks the most ticks in one silence
 * @param silenceTicks the ticks after which silence is an alert
 * @param horizon the steps to forecast; 0 for none
 * @param forecastEvery the least time between a key's forecasts; null for only at the end of input
 */
public record MonitorSettings(
    double level,
    @Nullable Span heartbeat,
    int maxTicks,
    int silenceTicks,
    Gaps gaps,
    int horizon,
    @Nullable Span forecastEvery,
    AlertSettings alerts)
    implements Serializable {
  /** Whether a silent key ticks. */
  @Internal
  public boolean ticks() {
    return heartbeat != null || gaps == Gaps.ZERO;
  }

  /** For an input that never ends: each forecast follows when the last has run out. */
  @Internal
  public MonitorSettings forecastingEachHorizon(Span step) {
    Span every = new Span(step.amount() * horizon, step.unit());
    return new MonitorSettings(
        level, heartbeat, maxTicks, silenceTicks, gaps, horizon, every, alerts);
  }

  /** What a step without an event means. */
  public enum Gaps {
    MISSING,
    ZERO
  }

  /**
   * Takes the settings unchecked.
   *
   * @deprecated nothing public accepts these settings; write them in the job's {@code monitor}
   *     section
   */
  @Deprecated
  public MonitorSettings {}

  /**
   * The settings of a job without a {@code monitor} section.
   *
   * @deprecated nothing public accepts these settings; write them in the job's {@code monitor}
   *     section
   */
  @Deprecated
  public static MonitorSettings defaults(boolean adapt) {
    return new MonitorSettings(
        0.95, null, 100, 3, Gaps.MISSING, 0, null, AlertSettings.defaults(adapt));
  }
}
