package io.driftline.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.driftline.testing.AvroRecords;
import io.driftline.testing.Await;
import io.driftline.testing.FlinkJob;
import io.driftline.testing.OwnProcesses;
import io.driftline.testing.Records;
import io.driftline.testing.RegisteredSales;
import io.driftline.testing.RegisteredSales.Sale;
import io.driftline.testing.RegistryServer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The job jar on a cluster, with a real broker and a real registry. */
@OwnProcesses
@ExtendWith(Rig.Shared.class)
class RegistryIT {
  private static final List<String> FORMATS = List.of("avro", "protobuf");
  private static final int UNKNOWN_ID = 4711;

  @Test
  void bothFormatsEqualJsonAcrossANewSchemaAndARestartOfTheRegistry(Rig rig) throws IOException {
    try (RegistryServer registry = new RegistryServer(rig.directory.resolve("registry"))) {
      List<Sale> sales = RegisteredSales.in("avro");
      FlinkJob twin = start(rig, "json", "", "");
      rig.broker.produce("sales-json", 0, sales.stream().map(Sale::json).toList());
      List<JsonNode> expected =
          Records.byKey(rig.broker.awaitCommitted("sales-json-intervals", sales.size()));
      twin.cancel();

      Map<String, int[]> ids = new HashMap<>();
      List<FlinkJob> jobs = new ArrayList<>();
      for (String format : FORMATS) {
        ids.put(
            format,
            IntStream.of(1, 2)
                .map(version ->
                    registry.register(
                        "sales-" + format + "-value", RegisteredSales.schema(format, version)))
                .toArray());
        jobs.add(
            start(
                rig,
                format,
                ", registry: {url: \"" + registry.url() + "\"}",
                format.equals("avro") ? "format: avro," : ""));
        send(rig, format, 1, ids.get(format)[0]);
      }
      awaitIntervals(rig, sales.size() / 2);

      registry.close();
      FORMATS.forEach(format -> send(rig, format, 2, ids.get(format)[1]));
      Await.until("both jobs to wait", () -> warnings(rig) == FORMATS.size());
      for (FlinkJob job : jobs) {
        int before = checkpoints(job);
        Await.until("a checkpoint while the job waits", () -> checkpoints(job) > before);
      }
      registry.start();
      awaitIntervals(rig, sales.size());

      assertThat(Records.byKey(rig.broker.readCommitted("sales-protobuf-intervals")))
          .isEqualTo(expected);
      List<String> intervals = new ArrayList<>();
      for (ObjectNode record : decoded(rig, registry, "sales-avro-intervals")) {
        assertThat(record.remove("arm").asText()).isEmpty();
        JsonNode fields = record.remove("key_fields");
        record
            .putObject("key")
            .put("shop.name", fields.path("shop.name").asText())
            .put("shop.region", fields.path("shop.region").asText());
        intervals.add(record.toString());
      }
      assertThat(Records.byKey(intervals)).isEqualTo(expected);
      assertOnlyTheDamagedAreRejected(
          Records.byKey(rig.broker.readCommitted("sales-protobuf-rejected")));
      assertOnlyTheDamagedAreRejected(decoded(rig, registry, "sales-avro-rejected"));
      jobs.forEach(job -> assertThat(job.failures()).isEmpty());
    }
  }

  private static FlinkJob start(Rig rig, String format, String registry, String output)
      throws IOException {
    String topic = "sales-" + format;
    rig.broker.createTopics(1, topic, topic + "-intervals", topic + "-rejected");
    String job =
        """
        input: {kafka: {bootstrap-servers: "%1$s", topic: %2$s}, %3$s, format: %4$s}
        output: {%5$s kafka: {bootstrap-servers: "%1$s", topics: {intervals: %2$s-intervals, rejected: %2$s-rejected}}}
        """
            .formatted(
                rig.broker.bootstrapServers(),
                topic,
                RegisteredSales.FIELDS,
                format + registry,
                output);
    Path file =
        Files.writeString(rig.directory.resolve(topic + ".yaml"), job + RegisteredSales.MODEL);
    return rig.cluster.submit(
        file,
        Map.of(),
        List.of(
            "-p",
            "1",
            "-Dexecution.checkpointing.interval=500ms",
            "-Dexecution.checkpointing.min-pause=0ms"));
  }

  private static void send(Rig rig, String format, int version, int id) {
    List<Sale> sales =
        RegisteredSales.in(format).stream().filter(sale -> sale.version() == version).toList();
    List<byte[]> messages = new ArrayList<>(sales.stream().map(sale -> sale.withId(id)).toList());
    if (version == 1) {
      Sale first = sales.get(0);
      messages.addAll(
          3,
          List.of(
              first.json().getBytes(UTF_8),
              first.withId(UNKNOWN_ID),
              Arrays.copyOf(first.withId(id), 9)));
    }
    rig.broker.produceBytes("sales-" + format, messages);
  }

  private static void assertOnlyTheDamagedAreRejected(List<? extends JsonNode> rejected) {
    assertThat(rejected)
        .map(record -> record.path("reason").asText())
        .satisfiesExactly(
            reason -> assertThat(reason).contains("it looks like JSON"),
            reason -> assertThat(reason).contains("the schema " + UNKNOWN_ID),
            reason -> assertThat(reason).contains("cut short"));
  }

  private static void awaitIntervals(Rig rig, int count) {
    FORMATS.forEach(format -> rig.broker.awaitCommitted("sales-" + format + "-intervals", count));
  }

  private static List<ObjectNode> decoded(Rig rig, RegistryServer registry, String topic)
      throws IOException {
    JsonNode schema = registry.get("/subjects/" + topic + "-value/versions/latest");
    List<ObjectNode> records = new ArrayList<>();
    for (byte[] message : rig.broker.committedBytes(topic)) {
      assertThat(ByteBuffer.wrap(message).getInt(1)).isEqualTo(schema.path("id").asInt());
      records.add(AvroRecords.read(schema.path("schema").asText(), message));
    }
    return records;
  }

  private static long warnings(Rig rig) throws IOException {
    long count = 0;
    for (String id : rig.cluster.taskManagerIds()) {
      count +=
          rig.cluster
              .log(id)
              .lines()
              .filter(line -> line.contains("waiting for the schema registry"))
              .count();
    }
    return count;
  }

  private static int checkpoints(FlinkJob job) {
    return job.get("/checkpoints").at("/counts/completed").asInt();
  }
}
