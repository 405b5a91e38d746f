package io.driftline.testing;

import io.driftline.config.JobFile;
import io.driftline.flink.FlinkDefaults;
import io.driftline.flink.JobGraph;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.common.JobStatus;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** A job file on a Flink cluster inside this process, which checkpoints only when it is told to. */
public final class LocalJob implements AutoCloseable {
  private static final int SLOTS = 4;

  private final Path folder;
  private final MiniCluster cluster;
  private final JobID id;

  /** Starts the job, with its checkpoints and savepoints in {@code folder}. */
  public LocalJob(String jobFile, Path folder, Map<String, String> options) throws Exception {
    this.folder = folder;
    Map<String, String> settings = new HashMap<>();
    settings.put("execution.checkpointing.interval", "1h");
    settings.put("execution.checkpointing.min-pause", "1h");
    settings.put("execution.checkpointing.dir", folder.resolve("checkpoints").toUri().toString());
    settings.put("restart-strategy.type", "fixed-delay");
    settings.put("restart-strategy.fixed-delay.attempts", "5");
    settings.putAll(options);
    Configuration configuration = LocalFlink.configuration(settings);
    configuration.addAll(FlinkDefaults.missingFrom(configuration, true));
    StreamExecutionEnvironment environment = new StreamExecutionEnvironment(configuration);
    JobGraph.build(environment, JobFile.parse(jobFile), false);
    cluster =
        new MiniCluster(
            new MiniClusterConfiguration.Builder()
                .setConfiguration(configuration)
                .setCommonBindAddress(Loopback.HOST)
                .setNumSlotsPerTaskManager(SLOTS)
                .build());
    cluster.start();
    id = cluster.submitJob(environment.getStreamGraph()).get().getJobID();
  }

  public JobID id() {
    return id;
  }

  public void checkpoint() throws Exception {
    cluster.triggerCheckpoint(id).get();
  }

  /** Checkpoints again and again, which commits the output, until that is as wanted. */
  public void checkpointUntil(String what, Callable<Boolean> done) {
    Await.until(
        what,
        () -> {
          if (cluster.getJobStatus(id).get() == JobStatus.FAILED) {
            throw new AssertionError(
                "The job failed",
                cluster.requestJobResult(id).get().getSerializedThrowable().orElse(null));
          }
          cluster.triggerCheckpoint(id).exceptionally(notYetRunning -> "").join();
          return done.call();
        });
  }

  public void replaceTaskManager() throws Exception {
    cluster.terminateTaskManager(0).get();
    cluster.startTaskManager();
  }

  /** Stops the job, and returns the option that starts another from its savepoint. */
  public Map<String, String> stop() throws Exception {
    String savepoints = folder.resolve("savepoints").toUri().toString();
    return Map.of(
        "execution.state-recovery.path",
        cluster.stopWithSavepoint(id, savepoints, false, SavepointFormatType.CANONICAL).get());
  }

  @Override
  public void close() throws Exception {
    cluster.close();
  }
}
