package io.driftline.cluster;

import com.fasterxml.jackson.databind.JsonNode;
import io.driftline.testing.Await;
import io.driftline.testing.FlinkJob;
import io.driftline.testing.LocalFlink;
import io.driftline.testing.Records;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * A Kafka-to-Kafka job as one release stopped it on a cluster. Its savepoint holds offsets, held
 * events, timers and a transaction that had yet to be committed.
 */
record SavedKafkaJob(Path release) {
  private static final Path ROOT = Path.of("src/test/resources/states").toAbsolutePath();
  private static final String TOPIC = "saved";
  private static final String INTERVALS = "saved-intervals";
  private static final List<String> KEYS_BY_PARTITION = List.of("north", "south");
  private static final String FIRST_HELD = "2024-02-05";
  private static final String LAST_DAY = "2024-02-29T00:00:00Z";

  static List<SavedKafkaJob> all() throws IOException {
    try (Stream<Path> releases = Files.list(ROOT)) {
      return releases.sorted().map(SavedKafkaJob::new).toList();
    }
  }

  /** The intervals that the release wrote when it went on from its savepoint. */
  List<JsonNode> continuation() throws IOException {
    return Records.byKey(Files.readAllLines(file("continued.jsonl")));
  }

  /** Makes the topics anew, and sends the events that the job had read before it was stopped. */
  void prepareTopics(Rig rig) throws IOException {
    rig.broker.recreateTopics(KEYS_BY_PARTITION.size(), TOPIC, INTERVALS, "saved-alerts");
    send(rig, rows("history"));
  }

  /** Sends the later events, restores the job, and returns the intervals that it adds. */
  List<JsonNode> goOn(Rig rig) throws IOException {
    List<String> earlier = rig.broker.readCommitted(INTERVALS);
    send(rig, rows("later"));
    // These stay held, and carry the watermark past the rest.
    send(rig, KEYS_BY_PARTITION.stream().map(key -> key + ",2024-03-03,0,0").toList());
    FlinkJob job = start(rig, "1s", Run.from(file("savepoint").toUri().toString()));
    Await.until(
        "the last day's intervals",
        () -> {
          job.requireNotFailed();
          return rig.broker.readCommitted(INTERVALS).stream()
                  .filter(interval -> interval.contains(LAST_DAY))
                  .count()
              == KEYS_BY_PARTITION.size();
        });
    job.stop();
    List<String> added = new ArrayList<>(rig.broker.readCommitted(INTERVALS));
    earlier.forEach(added::remove);
    return Records.byKey(added);
  }

  @Override
  public String toString() {
    return release.getFileName().toString();
  }

  /** Saves the given version's job, from the job file of the first. */
  public static void main(String[] arguments) throws IOException {
    SavedKafkaJob saved = new SavedKafkaJob(ROOT.resolve(arguments[0]));
    if (!Files.exists(saved.file("job.yaml"))) {
      Files.createDirectories(saved.file(""));
      Files.copy(all().get(0).file("job.yaml"), saved.file("job.yaml"));
    }
    if (!Files.exists(saved.file("savepoint"))) {
      // A savepoint names the folder that it was written in, which should not be a checkout.
      try (Rig rig = new Rig(Files.createTempDirectory("driftline"))) {
        saved.save(rig);
      }
    }
  }

  private void save(Rig rig) throws IOException {
    prepareTopics(rig);
    // No checkpoint comes before the savepoint, whose transaction thus holds all the output.
    FlinkJob job = start(rig, "1h", "-Dexecution.checkpointing.min-pause=1h");
    String events = "flink_taskmanager_job_task_operator_driftline_events{";
    long learnt =
        rows("history").stream().filter(row -> row.split(",")[1].compareTo(FIRST_HELD) < 0).count();
    Await.until("the history", () -> rig.cluster.samples(job, events).sum() >= learnt);
    LocalFlink.copySavepoint(Path.of(job.stop().substring("file:".length())), file("savepoint"));
    Files.write(file("continued.jsonl"), goOn(rig).stream().map(JsonNode::toString).toList());
  }

  private FlinkJob start(Rig rig, String checkpointInterval, String option) {
    return rig.cluster.submit(
        file("job.yaml"),
        Map.of("BROKER", rig.broker.bootstrapServers()),
        List.of(
            "--parallelism=2", "-Dexecution.checkpointing.interval=" + checkpointInterval, option));
  }

  private List<String> rows(String part) throws IOException {
    return Files.readAllLines(release.resolve("series-" + part + ".csv")).stream().skip(1).toList();
  }

  private static void send(Rig rig, List<String> rows) {
    List<ProducerRecord<String, String>> records = new ArrayList<>();
    for (String row : rows) {
      Object[] cells = row.split(",");
      String value = "{\"key\":\"%s\",\"time\":\"%s\",\"x\":%s,\"y\":%s}".formatted(cells);
      records.add(new ProducerRecord<>(TOPIC, KEYS_BY_PARTITION.indexOf(cells[0]), null, value));
    }
    rig.broker.produce(records);
  }

  private Path file(String name) {
    return release.resolve("kafka").resolve(name);
  }
}
