package io.driftline.flink.savepoint;

import io.driftline.config.Job;
import io.driftline.flink.BootstrapGraph;
import io.driftline.flink.Driftline;
import io.driftline.flink.FlinkDefaults;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** Learns a job's files into a savepoint, from which a live job starts warm. */
public final class StateBootstrap {
  private StateBootstrap() {}

  /** {@code suffix} follows the operator's uid; it is empty unless the model was given a name. */
  public static JobExecutionResult write(
      StreamExecutionEnvironment environment, Job job, String output, String suffix)
      throws Exception {
    Configuration defaults = FlinkDefaults.missingFrom(environment.getConfiguration(), false);
    int maxParallelism =
        environment
            .getConfiguration()
            .getOptional(PipelineOptions.MAX_PARALLELISM)
            .orElse(defaults.get(PipelineOptions.MAX_PARALLELISM));
    NewSavepoint savepoint = new NewSavepoint(environment, output, maxParallelism, null);
    savepoint.put(
        Driftline.MODEL_UID + suffix,
        BootstrapGraph.build(environment, job, savepoint::operator, savepoint.keepingPool(suffix)));
    return savepoint.write("state bootstrap");
  }
}
