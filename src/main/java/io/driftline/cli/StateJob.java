package io.driftline.cli;

import io.driftline.config.JobFileException;
import io.driftline.flink.FlinkDefaults;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.DeploymentOptions;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.streaming.api.environment.LocalStreamEnvironment;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that the state commands share, and the Flink that they run on. */
final class StateJob {
  // The State Processor API sends state handles between operators with Kryo.
  private static final Map<String, String> REQUIRED =
      Map.of(
          "execution.runtime-mode", "STREAMING",
          "restart-strategy.type", "none",
          "pipeline.generic-types", "true");

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "The model's name, if your own Flink job attached it under one.")
  private @Nullable String name;

  @Option(names = "-D", paramLabel = "OPTION=VALUE", description = "Set one of Flink's options.")
  private Map<String, String> options = new LinkedHashMap<>();

  /** What follows the uids of the model's operators. */
  String suffix() {
    return name == null || name.isEmpty() ? "" : "-" + name;
  }

  /** The cluster that the jar was submitted to, or else an embedded one. */
  StreamExecutionEnvironment environment() {
    StreamExecutionEnvironment environment = StreamExecutionEnvironment.getExecutionEnvironment();
    boolean embedded = environment instanceof LocalStreamEnvironment;
    if (!embedded && !environment.getConfiguration().get(DeploymentOptions.ATTACHED)) {
      throw new JobFileException("a state command must wait for its job: leave out --detached");
    }
    Configuration configuration = Configuration.fromMap(embedded ? EmbeddedRun.EMBEDDED : Map.of());
    configuration.addAll(FlinkDefaults.missingFrom(environment.getConfiguration(), false));
    // Unless the user sets it, an import keeps the export's.
    configuration.removeConfig(PipelineOptions.MAX_PARALLELISM);
    configuration.addAll(Configuration.fromMap(options));
    configuration.addAll(Configuration.fromMap(REQUIRED));
    try {
      environment.configure(configuration);
    } catch (IllegalArgumentException e) {
      throw new JobFileException("Flink refuses an option: " + e.getMessage());
    }
    // These jobs write at their end, so a checkpoint would save nothing.
    environment.getCheckpointConfig().disableCheckpointing();
    return environment;
  }
}
