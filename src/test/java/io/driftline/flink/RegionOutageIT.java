package io.driftline.flink;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.driftline.config.JobFile;
import io.driftline.learner.Event;
import io.driftline.monitor.incident.Fleet;
import io.driftline.testing.Await;
import io.driftline.testing.Cli;
import io.driftline.testing.HttpReceiver;
import io.driftline.testing.KafkaBroker;
import io.driftline.testing.LocalFlink;
import io.driftline.testing.LocalJob;
import io.driftline.testing.SharedBroker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/**
 * Of 180 hosts in three regions, the 60 of one fail for an hour, over three steps of five minutes.
 * Half of them fall silent. One host elsewhere has trouble of its own, from earlier on.
 */
@ExtendWith(SharedBroker.class)
class RegionOutageIT {
  private static final List<String> REGIONS = List.of("eu", "us", "ap");
  private static final int HOSTS = 180;
  private static final int STEPS = 130;
  private static final int OUTAGE = 80;
  private static final int HOUR = 12;
  private static final int LONE_HOST = 100;
  private static final long STEP = 300_000;
  private static final String JOB =
      """
      clock: {step: 5min}
      model: {response: {field: y}}
      monitor: {heartbeat: 5min, min-size: 50%}
      """;

  @TempDir static Path folder;
  private static List<JsonNode> ofFile;

  @BeforeAll
  static void runOnAFile() throws IOException {
    Files.write(folder.resolve("in.json"), rows(0, STEPS).mapToObj(RegionOutageIT::json).toList());
    String places =
        """
        input: {file: in.json, key: [region, host], time: time}
        output: {directory: out, streams: [alerts, incidents]}
        """;
    Cli.succeed("run", Files.writeString(folder.resolve("job.yaml"), JOB + places));
    ofFile = Cli.records(folder.resolve("out"), "incidents");
  }

  @Test
  void oneIncidentNamesTheRegionAndResolves() throws IOException {
    List<JsonNode> region =
        ofFile.stream().filter(record -> record.at("/key/region").asText().equals("eu")).toList();
    assertThat(region).map(record -> record.path("id")).containsOnly(region.get(0).path("id"));
    assertThat(region).map(record -> record.at("/key/host").asText()).containsOnly("*");
    JsonNode last = region.get(region.size() - 1);
    assertThat(last.path("status").asText()).isEqualTo("resolved");
    assertThat(last.path("count").asInt()).isEqualTo(60);
    assertThat(ofFile)
        .filteredOn(record -> !region.contains(record))
        .map(record -> record.at("/key/host").asText() + " " + record.path("status").asText())
        .containsExactly("h100 open", "h100 resolved");
    assertThat(Cli.records(folder.resolve("out"), "alerts")).hasSizeGreaterThanOrEqualTo(61);
  }

  @Test
  void aTopicGivesTheSameThroughAnUpgradeARescaleAndAFailure(KafkaBroker broker) throws Exception {
    broker.createTopics(3, "hosts");
    broker.createTopics(1, "hosts-alerts", "hosts-incidents");
    try (HttpReceiver webhook = new HttpReceiver()) {
      String grouped =
          JOB
              + """
              input:
                kafka: {bootstrap-servers: "%s", topic: hosts}
                key: [region, host]
                time: time
                idle-after: 1h
              output:
                kafka: {bootstrap-servers: "%1$s", topics: {alerts: hosts-alerts, incidents: hosts-incidents}}
                webhook: {url: '%s', max-age: 100y}
              """
                  .formatted(broker.bootstrapServers(), webhook.url());
      Map<String, String> options = new HashMap<>();
      send(broker, 0, OUTAGE - 5);
      try (LocalJob job = new LocalJob(grouped + "  grouping: false", folder, options)) {
        job.checkpointUntil("the lone host", () -> !incidents(broker).isEmpty());
        options.putAll(job.stop());
      }
      send(broker, OUTAGE - 5, OUTAGE + 2);
      options.put("parallelism.default", "3");
      try (LocalJob job = new LocalJob(grouped, folder, options)) {
        job.checkpointUntil("the region", () -> incidents(broker).size() > 1);
        options.putAll(job.stop());
      }
      options.put("parallelism.default", "2");
      try (LocalJob job = new LocalJob(grouped, folder, options)) {
        send(broker, OUTAGE + 2, OUTAGE + 3);
        job.checkpointUntil("more alerts", () -> broker.readCommitted("hosts-alerts").size() > 30);
        send(broker, OUTAGE + 3, OUTAGE + HOUR + 2);
        Await.until("an uncommitted update", () -> webhook.taken().size() > 3);
        job.replaceTaskManager();
        send(broker, OUTAGE + HOUR + 2, STEPS);
        job.checkpointUntil("the end", () -> incidents(broker).size() >= ofFile.size());
        Await.until("every page", () -> webhook.taken().containsAll(ofFile));
      }
      assertThat(incidents(broker)).isEqualTo(ofFile);
      assertThat(ofFile).containsAll(webhook.taken());
    }
  }

  @Test
  void soDoesAUsersOwnStreamWithoutWatermarks() throws Exception {
    List<String> records =
        Driftline.attach(
                JobFile.parse(JOB),
                LocalFlink.environment(Map.of("parallelism.default", "2"))
                    .fromData(rows(0, STEPS).boxed().toList())
                    .setParallelism(1),
                row -> Event.of(key(row % HOSTS), row / HOSTS * STEP, value(row)))
            .incidents()
            .map(incident -> incident.id() + incident.count(), Types.STRING)
            .executeAndCollect(100);
    assertThat(records)
        .containsExactlyElementsOf(
            ofFile.stream().map(r -> r.path("id").asText() + r.path("count")).toList());
  }

  /** Each is the step times the number of hosts, plus the host. */
  private static IntStream rows(int from, int to) {
    return IntStream.range(from * HOSTS, to * HOSTS).filter(row -> !(isDown(row) && row % 2 == 0));
  }

  private static boolean isDown(int row) {
    int host = row % HOSTS;
    int since = row / HOSTS - (host == LONE_HOST ? OUTAGE - 10 : OUTAGE + host % 3);
    return (host < 60 || host == LONE_HOST) && since >= 0 && since < HOUR;
  }

  private static double value(int row) {
    return (isDown(row) ? 5 : 100) + new SplittableRandom(row).nextInt(8);
  }

  private static String key(int host) {
    return Fleet.host(REGIONS.get(host / 60), "h" + host);
  }

  private static String json(int row) {
    String rest = ",\"time\":\"%s\",\"y\":%s}";
    return key(row % HOSTS)
        .replace("}", rest.formatted(Instant.ofEpochMilli(row / HOSTS * STEP), value(row)));
  }

  private static void send(KafkaBroker broker, int from, int to) {
    broker.produce(
        rows(from, to)
            .mapToObj(row -> new ProducerRecord<String, String>("hosts", row % 3, null, json(row)))
            .toList());
  }

  private static List<JsonNode> incidents(KafkaBroker broker) throws IOException {
    List<JsonNode> records = new ArrayList<>();
    for (String record : broker.readCommitted("hosts-incidents")) {
      records.add(new ObjectMapper().readTree(record));
    }
    return records;
  }
}
