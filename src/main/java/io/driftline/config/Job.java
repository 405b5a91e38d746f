package io.driftline.config;

import io.driftline.Internal;
import io.driftline.bandit.BanditSettings;
import io.driftline.learner.Clock;
import io.driftline.learner.Model;
import io.driftline.monitor.MonitorSettings;
import io.driftline.monitor.incident.GroupingSettings;
import io.driftline.shape.Shaping;
import io.driftline.shape.StepPlan;
import io.driftline.shape.Totals;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** A job file, read and checked. Get one from {@link JobFile}. */
public record Job(
    Input input,
    Clock clock,
    Model model,
    MonitorSettings monitor,
    @Nullable BanditSettings bandit,
    StateSettings state,
    Output output)
    implements Serializable {
  @Internal
  public Job {}

  /** How raw events become steps; null if each event is learnt as it is. */
  @Internal
  public @Nullable StepPlan stepPlan() {
    Shaping shaping = input.shaping();
    return shaping == null ? null : new StepPlan(shaping, model, clock, state.expireAfter(), false);
  }

  /** How the events of a total's members become its steps; null if there are no totals. */
  @Internal
  public @Nullable StepPlan totalsPlan() {
    Totals totals = input.totals();
    return totals == null
        ? null
        : new StepPlan(totals.shaping(), model, clock, state.expireAfter(), true);
  }

  /**
   * The {@code input} section.
   *
   * @deprecated its type is internal, and may change in any release
   */
  @Deprecated
  @Override
  public Input input() {
    return input;
  }

  /**
   * The {@code bandit} section.
   *
   * @deprecated its type is internal, and may change in any release
   */
  @Deprecated
  @Override
  public @Nullable BanditSettings bandit() {
    return bandit;
  }

  /**
   * The {@code state} section.
   *
   * @deprecated its type is internal, and may change in any release
   */
  @Deprecated
  @Override
  public StateSettings state() {
    return state;
  }

  /**
   * The {@code output} section.
   *
   * @deprecated its type is internal, and may change in any release
   */
  @Deprecated
  @Override
  public Output output() {
    return output;
  }

  /** How incidents are grouped; null if they are not, if none are wanted, or with one series. */
  @Internal
  public @Nullable GroupingSettings grouping() {
    boolean wanted = output.streams().contains(Stream.INCIDENTS) || output.delivers();
    boolean ownKeys = input.file() == null && input.kafka() == null;
    boolean manyKeys = ownKeys || !input.key().isEmpty() || input.format().wide();
    return wanted && manyKeys ? output.grouping() : null;
  }
}
