package io.driftline.benchmark.scale;

import io.driftline.benchmark.pipeline.Fork;
import io.driftline.benchmark.pipeline.Generator;
import io.driftline.benchmark.pipeline.Load;
import io.driftline.benchmark.pipeline.ProcessUse;
import io.driftline.benchmark.pipeline.Rig;
import io.driftline.config.Job;
import io.driftline.config.JobFile;
import io.driftline.flink.Driftline;
import io.driftline.flink.state.KeyStateSerializer;
import io.driftline.learner.Event;
import io.driftline.learner.KeyState;
import io.driftline.monitor.Listener;
import io.driftline.monitor.Tracker;
import io.driftline.monitor.TrackerOptions;
import java.io.IOException;
import java.util.Map;
import java.util.stream.StreamSupport;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.common.JobStatus;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.runtime.checkpoint.CompletedCheckpointStats;
import org.apache.flink.runtime.execution.ExecutionState;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;

/**
 * So many keys with heartbeats, run, checkpointed and restored in one process. Events fall on keys
 * at random and the heartbeat is their mean gap, so timers fire and keys tick all the time.
 */
final class KeysRun {
  private static final Job JOB =
      JobFile.parse(
          Generator.JOB + "monitor: {heartbeat: 1h}\noutput: {streams: [intervals, alerts]}");

  private KeysRun() {}

  public static void main(String[] arguments) throws Exception {
    Load load = new Load("scale", Integer.parseInt(arguments[0]), false);
    Map<String, Object> result;
    try (Rig rig =
        new Rig(
            Map.of(
                "execution.checkpointing.externalized-checkpoint-retention",
                "RETAIN_ON_CANCELLATION"))) {
      JobID job = submit(rig, load, Map.of());
      rig.awaitGenerated(job, load.keys() * 11L / 10);
      rig.rates(job, 1);
      double[] rates = rig.rates(job, 3);
      rig.cluster.cancelJob(job).get();
      rig.cluster.requestJobResult(job).get();
      CompletedCheckpointStats last =
          rig.cluster
              .getArchivedExecutionGraph(job)
              .get()
              .getCheckpointStatsSnapshot()
              .getHistory()
              .getLatestCompletedCheckpoint();

      long start = System.nanoTime();
      long before = Generator.generated();
      JobID restored =
          submit(rig, load, Map.of("execution.state-recovery.path", last.getExternalPath()));
      while (!isRunning(rig, restored)) {
        Thread.sleep(100);
      }
      double restore = (System.nanoTime() - start) / 1e9;
      // More than the network buffers hold, so the restored operator must be learning.
      rig.awaitGenerated(restored, before + 500_000);
      result =
          Map.of(
              "rates",
              rates,
              "peakMegabytes",
              ProcessUse.of(ProcessHandle.current().pid()).peakMegabytes(),
              "stateBytes",
              stateBytes(),
              "checkpointBytesPerKey",
              last.getStateSize() / load.keys(),
              "checkpointSeconds",
              last.getEndToEndDuration() / 1e3,
              "restoreSeconds",
              restore);
    }
    Fork.answer(result);
  }

  private static JobID submit(Rig rig, Load load, Map<String, String> options) throws Exception {
    StreamExecutionEnvironment environment = rig.environment(options);
    WatermarkStrategy<Event> watermarks =
        WatermarkStrategy.<Event>forMonotonousTimestamps()
            .withTimestampAssigner((event, none) -> event.time());
    Driftline.attach(JOB, Generator.events(environment, load, watermarks), event -> event)
        .intervals()
        .sinkTo(new DiscardingSink<>())
        .uid("sink");
    return rig.submit(environment);
  }

  /** A task counts as running once its state is restored. */
  private static boolean isRunning(Rig rig, JobID job) throws Exception {
    rig.requireRunning(job);
    var graph = rig.cluster.getExecutionGraph(job).get();
    return graph.getState() == JobStatus.RUNNING
        && StreamSupport.stream(graph.getAllExecutionVertices().spliterator(), false)
            .allMatch(task -> task.getExecutionState() == ExecutionState.RUNNING);
  }

  private static int stateBytes() throws IOException {
    Tracker tracker =
        new Tracker(
            JOB.model(), JOB.clock(), JOB.monitor(), TrackerOptions.DEFAULTS, new Listener() {});
    KeyState key =
        tracker.onEvent(tracker.start(), Event.of("key", 0, new double[1 + Generator.REGRESSORS]));
    key.timer = tracker.nextDue(key);
    DataOutputSerializer out = new DataOutputSerializer(1024);
    new KeyStateSerializer(JOB).serialize(key, out);
    return out.length();
  }
}
