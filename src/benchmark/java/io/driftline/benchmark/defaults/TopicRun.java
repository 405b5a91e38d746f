package io.driftline.benchmark.defaults;

import com.fasterxml.jackson.databind.JsonNode;
import io.driftline.benchmark.pipeline.ProcessUse;
import io.driftline.benchmark.pipeline.Spread;
import io.driftline.testing.Await;
import io.driftline.testing.ClusterPlan;
import io.driftline.testing.FlinkCluster;
import io.driftline.testing.FlinkJob;
import io.driftline.testing.KafkaBroker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.LongSupplier;
import org.apache.flink.util.FileUtils;

/** One job on a cluster of its own, working off a backlog from Kafka to Kafka. */
final class TopicRun {
  // On two busy cores Java's compiler needs minutes. It is done once it takes this much of one.
  private static final double IDLE_COMPILER = 0.05;
  // Enough for each of 10,000 keys to have seen a week.
  private static final double WARM_UP_EVENTS = 1.7e6;
  // Where 0.1.0 crawls it is measured once it has seen every key, however few times.
  private static final Duration RELEASES_WARM_UP = Duration.ofMinutes(2);
  private static final Duration LONGEST_WARM_UP = Duration.ofMinutes(12);
  // As long as the time between checkpoints, so that each has one.
  private static final Duration WINDOW = Duration.ofSeconds(10);
  // Ticks and compactions come in bursts, about one for each step.
  private static final int STEPS_MEASURED = 2;
  private static final int MOST_WINDOWS = 90;
  // Towards the end one partition may have run dry.
  private static final double USABLE_BACKLOG = 0.9;
  private static final String JOB =
      """
      input: {key: key, time: time, kafka: {bootstrap-servers: "%1$s", topic: %2$s}}
      clock: {step: 1h}
      model: {type: auto, response: {field: value}}
      monitor: {heartbeat: 1h}
      output:
        kafka:
          bootstrap-servers: "%1$s"
          topics: {intervals: %3$s-intervals, alerts: %3$s-alerts}
      """;

  /**
   * What was measured. A time is NaN if there was no such thing to time, or it did not end.
   *
   * @param rate events a second over all windows
   * @param warm whether every key had been seen before them
   * @param cachedKeys 0 for a job that does not say
   * @param stateMegabytes the files that a checkpoint refers to, of which it uploads the new ones
   */
  record Result(
      long rate,
      Spread windowRates,
      int windows,
      boolean warm,
      long bytesWrittenPerEvent,
      long peakMegabytes,
      long cachedKeys,
      long stateMegabytes,
      long uploadedMegabytes,
      double checkpointSeconds,
      long failedCheckpoints,
      double restoreSeconds)
      implements Measured {
    @Override
    public double speed() {
      return rate;
    }

    @Override
    public boolean wasCutShort() {
      return !warm;
    }

    @Override
    public String toString() {
      return String.format(
          Locale.ROOT,
          "%,d events a second (%,d to %,d in %d windows)%s; %,d bytes written for each; peak %,d MB; %,d keys cached; checkpoints upload %,d of %,d MB in %.1f s, %d failed; restore %.1f s",
          rate,
          windowRates.min(),
          windowRates.max(),
          windows,
          warm ? "" : ", before every key was seen",
          bytesWrittenPerEvent,
          peakMegabytes,
          cachedKeys,
          uploadedMegabytes,
          stateMegabytes,
          checkpointSeconds,
          failedCheckpoints,
          restoreSeconds);
    }
  }

  private record Reading(double events, long nanos, long bytesWritten) {
    double rateSince(Reading earlier) {
      return (events - earlier.events) * 1e9 / (nanos - earlier.nanos);
    }
  }

  private final FlinkCluster cluster;
  private final FlinkJob job;
  private final Fleet fleet;

  private TopicRun(FlinkJob job, Fleet fleet) {
    this.job = job;
    this.fleet = fleet;
    cluster = job.cluster();
  }

  static Result measure(
      Contender contender,
      KafkaBroker broker,
      String topic,
      Fleet fleet,
      int windows,
      Map<String, String> options)
      throws IOException {
    String output = topic + "-" + contender.label;
    String[] topics = {output + "-intervals", output + "-alerts"};
    broker.createTopics(DefaultBenchmark.PARALLELISM, topics);
    Path folder = Files.createTempDirectory("driftline-default");
    Path jobFile =
        Files.writeString(
            folder.resolve("job.yaml"), JOB.formatted(broker.bootstrapServers(), topic, output));
    try (FlinkCluster cluster =
        FlinkCluster.start(folder, ClusterPlan.of(1).asShippedIn(contender.checkout()))) {
      List<String> flags = new ArrayList<>(contender.options());
      options.forEach((name, value) -> flags.add("-D" + name + "=" + value));
      FlinkJob job = cluster.submit(jobFile, Map.of(), flags);
      return new TopicRun(job, fleet)
          .measure(contender, windows, () -> broker.writtenOffsets(topics[0]));
    } finally {
      broker.deleteTopics(topics);
      FileUtils.deleteDirectoryQuietly(folder.toFile());
    }
  }

  private Result measure(Contender contender, int windows, LongSupplier intervals)
      throws IOException {
    Await.until("the first event", () -> read().events() > 0);
    boolean crawls = contender == Contender.RELEASE;
    Reading first = warmUp(crawls ? RELEASES_WARM_UP : LONGEST_WARM_UP);
    long since = System.currentTimeMillis();
    double goal = first.events() + (crawls ? 0 : STEPS_MEASURED * fleet.keys());
    List<Double> rates = new ArrayList<>();
    Reading last = first;
    while (rates.size() < MOST_WINDOWS
        && (rates.size() < windows || last.events() < goal || checkpointsEnded(since).size() < 2)) {
      Reading next = readAfter(WINDOW);
      if (next.events() > USABLE_BACKLOG * fleet.events()) {
        break;
      }
      rates.add(next.rateSince(last));
      last = next;
    }
    List<JsonNode> checkpoints = checkpointsEnded(since);
    if (last.events() == first.events() || checkpoints.isEmpty()) {
      throw new IOException("The job ran out of input, stood still or completed no checkpoint.");
    }
    if (intervals.getAsLong() < first.events()) {
      throw new IOException("The job wrote fewer intervals than it had events.");
    }
    long cached = Math.round(sumOverModel("driftline_cachedKeys"));
    long failed = job.get("/checkpoints").at("/counts/failed").asLong();
    long peak = use().peakMegabytes();
    boolean warm = first.events() >= fleet.keys();
    double restore = Double.NaN;
    try {
      if (warm && contender != Contender.CEILING) {
        // The new process's memory counts once its cache has filled.
        restore = restore(crawls ? 1 : fleet.keys() / 2);
      }
    } catch (AssertionError e) {
      if (!crawls) {
        throw e;
      }
    }
    return new Result(
        Math.round(last.rateSince(first)),
        Spread.of(rates.stream().mapToDouble(Double::doubleValue).toArray()),
        rates.size(),
        warm,
        Math.round((last.bytesWritten() - first.bytesWritten()) / (last.events() - first.events())),
        Math.max(peak, use().peakMegabytes()),
        cached,
        Math.round(mean(checkpoints, "state_size") / (1 << 20)),
        Math.round(mean(checkpoints, "checkpointed_size") / (1 << 20)),
        mean(checkpoints, "end_to_end_duration") / 1000,
        failed,
        restore);
  }

  /** Until the code is compiled and keys are being updated, not made. */
  private Reading warmUp(Duration patience) throws IOException {
    long start = System.nanoTime();
    while (true) {
      double compiled = ProcessUse.compilerSeconds(pid());
      Reading now = readAfter(WINDOW);
      Duration spent = Duration.ofNanos(now.nanos() - start);
      boolean isCompiled =
          ProcessUse.compilerSeconds(pid()) - compiled < IDLE_COMPILER * WINDOW.toSeconds();
      boolean filled =
          now.events() >= Math.max(WARM_UP_EVENTS, 1.5 * fleet.keys())
              || (now.events() >= fleet.keys() && spent.compareTo(patience) > 0);
      if ((isCompiled && filled)
          || spent.compareTo(LONGEST_WARM_UP) > 0
          || now.events() > fleet.events() / 2.0) {
        return now;
      }
    }
  }

  /** Kills the task manager, and times the tasks' start on a new one, which must then go on. */
  private double restore(long eventsAfter) {
    cluster.replaceTaskManager(job.taskManager());
    String replacement = cluster.taskManagerIds().get(0);
    Await.until("the restore", () -> job.taskManager().equals(replacement) && job.allTasksRun());
    long since = System.currentTimeMillis();
    long longest = 0;
    for (JsonNode vertex : job.get("").path("vertices")) {
      for (JsonNode times :
          job.get("/vertices/" + vertex.path("id").asText()).findValues("status-duration")) {
        if (times.path("INITIALIZING").isNumber()) {
          long millis = times.path("DEPLOYING").asLong() + times.path("INITIALIZING").asLong();
          longest = Math.max(longest, millis);
        }
      }
    }
    Await.until("events after the restore", () -> read().events() >= eventsAfter);
    Await.until("a checkpoint after the restore", () -> !checkpointsEnded(since).isEmpty());
    return longest / 1000.0;
  }

  private List<JsonNode> checkpointsEnded(long since) {
    return job.get("/checkpoints")
        .path("history")
        .valueStream()
        .filter(checkpoint -> checkpoint.path("status").asText().equals("COMPLETED"))
        .filter(checkpoint -> checkpoint.path("latest_ack_timestamp").asLong() >= since)
        .toList();
  }

  private static double mean(List<JsonNode> checkpoints, String field) {
    return checkpoints.stream()
        .mapToDouble(checkpoint -> checkpoint.path(field).asDouble())
        .average()
        .orElse(Double.NaN);
  }

  /** A restart would set the count of events back. */
  private Reading readAfter(Duration pause) throws IOException {
    Await.pause(pause);
    List<String> failures = job.failures();
    if (!failures.isEmpty()) {
      throw new IOException(failures.getFirst());
    }
    return read();
  }

  private Reading read() throws IOException {
    return new Reading(sumOverModel("numRecordsIn"), System.nanoTime(), use().bytesWritten());
  }

  private double sumOverModel(String metric) {
    return cluster
        .metrics()
        .lines()
        .filter(line -> line.startsWith("flink_taskmanager_job_task_operator_" + metric + "{"))
        .filter(line -> line.contains("operator_name=\"model\""))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
        .sum();
  }

  private ProcessUse use() throws IOException {
    return ProcessUse.of(pid());
  }

  private long pid() {
    return cluster.pid(cluster.taskManagerIds().getFirst());
  }
}
