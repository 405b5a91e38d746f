package io.driftline.cli;

import io.driftline.config.Job;
import io.driftline.config.JobFileException;
import io.driftline.config.Stream;
import io.driftline.flink.FlinkDefaults;
import io.driftline.flink.JobGraph;
import java.io.IOException;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.HighAvailabilityOptions;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.core.fs.Path;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** Hands a job to the cluster that the jar was submitted to. */
final class ClusterRun {
  private ClusterRun() {}

  static void submit(StreamExecutionEnvironment environment, Job job, Configuration options)
      throws Exception {
    environment.configure(options);
    environment.configure(FlinkDefaults.missingFrom(environment.getConfiguration(), true));
    ReadableConfig configuration = environment.getConfiguration();
    // With high availability this code runs again after a failover, and finds its own output.
    boolean continues =
        configuration.getOptional(StateRecoveryOptions.SAVEPOINT_PATH).isPresent()
            || !configuration.get(HighAvailabilityOptions.HA_MODE).equalsIgnoreCase("none");
    if (job.output().directory() != null && !continues) {
      refuseEarlierParts(job.output().directory());
    }
    JobGraph.build(environment, job, false);
    environment.execute(configuration.getOptional(PipelineOptions.NAME).orElse("driftline"));
  }

  static void refuseEarlierParts(String directory) throws IOException {
    for (Stream stream : Stream.values()) {
      Path parts = new Path(directory, stream.label());
      if (parts.getFileSystem().exists(parts)) {
        throw new JobFileException(
            parts
                + " holds an earlier run's output: choose another output directory, or restore that run's savepoint");
      }
    }
  }
}
