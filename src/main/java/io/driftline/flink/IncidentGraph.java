package io.driftline.flink;

import io.driftline.config.Input;
import io.driftline.config.Job;
import io.driftline.config.Stream;
import io.driftline.flink.operator.IncidentOperator;
import io.driftline.flink.operator.SideOutputs;
import io.driftline.learner.Span;
import io.driftline.monitor.Incident;
import io.driftline.monitor.incident.GroupingSettings;
import io.driftline.monitor.incident.Patience;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.jspecify.annotations.Nullable;

/**
 * The incidents of a model, grouped unless the job says otherwise. The stage is added only when
 * something reads it, so a user's job that never asks for incidents keeps its graph.
 */
final class IncidentGraph {
  /** Data that is further behind than this, two steps and its lateness is taken for a backfill. */
  private static final long PRESENT_MILLIS = 900_000;

  private final Job job;
  private final SingleOutputStreamOperator<?> model;
  private final String suffix;
  private final boolean bounded;
  private @Nullable DataStream<Incident> grouped;

  IncidentGraph(Job job, SingleOutputStreamOperator<?> model, String suffix, boolean bounded) {
    this.job = job;
    this.model = model;
    this.suffix = suffix;
    this.bounded = bounded;
  }

  /** The {@code incidents} stream; empty if the job leaves it out. */
  DataStream<Incident> written() {
    GroupingSettings settings = job.grouping();
    return settings == null || !job.output().streams().contains(Stream.INCIDENTS)
        ? model.getSideOutput(SideOutputs.INCIDENTS)
        // One subtask of what follows takes them all, which keeps them in order.
        : grouped(settings).global();
  }

  DataStream<Incident> delivered() {
    GroupingSettings settings = job.grouping();
    return settings == null || !job.output().delivers()
        ? model.getSideOutput(SideOutputs.DELIVERIES)
        : grouped(settings);
  }

  private DataStream<Incident> grouped(GroupingSettings settings) {
    if (grouped == null) {
      IncidentOperator operator =
          new IncidentOperator(
              job.clock(),
              settings,
              bounded ? null : patience(settings),
              job.input().file() != null);
      grouped =
          model
              .getSideOutput(SideOutputs.KEY_REPORTS)
              // No checkpoint holds records of a pointwise edge, so a rescale cannot reorder them.
              .rescale()
              .transform("grouping" + suffix, SideOutputs.INCIDENTS.getTypeInfo(), operator)
              .uid(Driftline.GROUPING_UID + suffix)
              .forceNonParallel()
              // Chained, it would be stored with the model's maximum parallelism.
              .disableChaining();
    }
    return grouped;
  }

  private Patience patience(GroupingSettings settings) {
    Span step = job.clock().step();
    Input.Ordering ordering = job.input().ordering();
    Span lateness = ordering.lateness();
    long present =
        PRESENT_MILLIS
            + (step == null ? 0 : 2 * step.millis())
            + (lateness == null ? 0 : lateness.millis());
    // A partition without events holds the watermark until it counts as idle.
    return new Patience(settings.quiet().millis(), present, ordering.idleAfter().millis());
  }
}
