package io.driftline.flink.savepoint;

import io.driftline.Internal;
import io.driftline.config.Job;
import io.driftline.flink.Driftline;
import io.driftline.flink.Replay;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** Learns a job's files into a savepoint, from which a live job starts warm. */
@Internal
public final class StateBootstrap {
  /** That of flink-conf and the Helm chart; a job cannot restore state made with another. */
  private static final int MAX_PARALLELISM = 720;

  private StateBootstrap() {}

  /** {@code suffix} follows the operator's uid; it is empty unless the model was given a name. */
  public static JobExecutionResult write(
      StreamExecutionEnvironment environment, Job job, String output, String suffix)
      throws Exception {
    int maxParallelism =
        environment
            .getConfiguration()
            .getOptional(PipelineOptions.MAX_PARALLELISM)
            .orElse(MAX_PARALLELISM);
    NewSavepoint savepoint = new NewSavepoint(environment, output, maxParallelism, null);
    savepoint.put(
        Driftline.MODEL_UID + suffix, Replay.build(environment, job, savepoint::operator));
    return savepoint.write("state bootstrap");
  }
}
