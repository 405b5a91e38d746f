package io.driftline.flink.connect;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftline.flink.operator.Harness;
import io.driftline.testing.Await;
import io.driftline.testing.KafkaBroker;
import io.driftline.testing.LocalJob;
import io.driftline.testing.Records;
import io.driftline.testing.SharedBroker;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.metrics.Counter;
import org.apache.flink.runtime.testutils.InMemoryReporter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A job that was down for so long that the broker has forgotten something. */
@ExtendWith(SharedBroker.class)
class KafkaRestoreIT {
  @TempDir Path folder;

  @Test
  void aSavepointOutlivesItsTransactionalIds() throws Exception {
    try (KafkaBroker broker =
        KafkaBroker.start(
            folder.resolve("kafka"),
            "transactional.id.expiration.ms=3000",
            "transaction.remove.expired.transaction.cleanup.interval.ms=500")) {
      broker.createTopics(1, "old", "old-out");
      send(broker, "old", 0, 5);
      String jobFile = jobFile(broker, "old", "earliest");
      Map<String, String> savepoint;
      try (LocalJob job = new LocalJob(jobFile, folder, Map.of())) {
        Await.until("a transaction", () -> broker.writtenOffsets("old-out") >= 5);
        savepoint = job.stop();
      }
      Await.until("the ids to expire", () -> broker.transactionalIds().isEmpty());
      send(broker, "old", 5, 10);

      try (LocalJob job = new LocalJob(jobFile, folder, savepoint)) {
        job.checkpointUntil("the rest", () -> learnt(broker, "old").contains(9));
      }
      assertThat(learnt(broker, "old")).containsExactly(0, 1, 2, 3, 4, 5, 6, 7, 8, 9);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"latest", "earliest"})
  void whatRetentionLeftIsReadAndWhatItTookIsReported(String start, KafkaBroker broker)
      throws Exception {
    broker.createTopics(1, start, start + "-out");
    String jobFile = jobFile(broker, start, start);
    Map<String, String> options = new HashMap<>();
    try (LocalJob job = new LocalJob(jobFile, folder, Map.of())) {
      job.checkpointUntil(
          "its first offset",
          () -> start.equals("earliest") || broker.hasCommittedOffsets("driftline-" + start));
      send(broker, start, 0, 5);
      job.checkpointUntil("the first events", () -> learnt(broker, start).size() == 5);
      options.putAll(job.stop());
    }
    send(broker, start, 5, 12);
    broker.deleteRecordsBefore(start, 7);
    InMemoryReporter metrics = InMemoryReporter.createWithRetainedMetrics();
    options.putAll(metrics.addToConfiguration(new Configuration()).toMap());
    PrintStream console = System.err;
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    System.setErr(new PrintStream(log, true, StandardCharsets.UTF_8));

    try (LocalJob job = new LocalJob(jobFile, folder, options)) {
      job.checkpointUntil("the rest", () -> learnt(broker, start).contains(11));
      assertThat(learnt(broker, start)).containsExactly(0, 1, 2, 3, 4, 7, 8, 9, 10, 11);
      assertThat(metrics.findMetrics(job.id(), "driftline.expiredOffsets").values())
          .map(counter -> ((Counter) counter).getCount())
          .containsExactly(2L);
    } finally {
      System.setErr(console);
    }
    assertThat(log.toString(StandardCharsets.UTF_8)).contains("WARN", "offsets 5 to 6 of " + start);
  }

  /** The value of each event is its offset. */
  private static void send(KafkaBroker broker, String topic, int from, int to) {
    String event = "{\"time\":\"2024-01-%02d\",\"y\":%d}";
    broker.produce(
        topic, 0, IntStream.range(from, to).mapToObj(i -> event.formatted(i + 1, i)).toList());
  }

  private static List<Integer> learnt(KafkaBroker broker, String topic) {
    return Records.byKey(broker.readCommitted(topic + "-out")).stream()
        .map(interval -> interval.path("y").asInt())
        .toList();
  }

  private static String jobFile(KafkaBroker broker, String topic, String start) {
    return Harness.LEVEL
        + """
        input:
          kafka: {bootstrap-servers: "%1$s", topic: %2$s, start: %3$s}
          time: time
        output:
          kafka: {bootstrap-servers: "%1$s", topics: {intervals: %2$s-out}}
        """
            .formatted(broker.bootstrapServers(), topic, start);
  }
}
