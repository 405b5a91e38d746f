package io.driftline.flink;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.driftline.config.JobFile;
import io.driftline.learner.Event;
import io.driftline.testing.Cli;
import io.driftline.testing.HttpReceiver;
import io.driftline.testing.LocalFlink;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.flink.api.common.typeinfo.Types;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Jobs that end. Over 200 hours, "over" is silent for a while, and "lasting" to the end. */
class WebhookIT {
  private static final int HOURS = 200;
  private static final long HOUR = 3_600_000;
  private static final String JOB =
      """
      clock: {step: 1h}
      model:
        response: {field: y, family: gaussian, variance: 4}
        components: [{type: trend, order: 1, noise: 0.01, prior: {mean: 0, variance: 100}}]
      monitor: {heartbeat: 1h}
      """;
  private static final List<String> KEYS = List.of("steady", "over", "lasting");

  @TempDir Path folder;
  private final HttpReceiver webhook = new HttpReceiver();

  WebhookIT() throws IOException {}

  @AfterEach
  void close() {
    webhook.close();
  }

  @Test
  void anOldFileWritesItsIncidentsAndPagesNobody() throws IOException {
    Cli run = run(Duration.ofDays(30), "");
    assertThat(names(Cli.records(folder.resolve("out"), "incidents")))
        .containsExactly("over open", "over resolved", "lasting open");
    assertThat(folder.resolve("out/alerts.jsonl")).doesNotExist();
    assertThat(webhook.requests()).isEmpty();
    assertThat(run.out()).contains("webhook: 0 records sent, 0 not delivered; 2 incidents");
  }

  @Test
  void aFileThatReachesThePresentPagesWhatIsStillOpen() throws IOException {
    run(Duration.ZERO, ", max-age: 1d");
    assertThat(names(webhook.taken())).containsExactly("lasting open");
    assertThat(Cli.records(folder.resolve("out"), "incidents")).containsAll(webhook.taken());
  }

  @Test
  void aJobWithoutAHeartbeatAlsoPagesWhatIsStillOpen() throws IOException {
    long start = firstHour(Duration.ZERO);
    StringBuilder csv = new StringBuilder("key,time,y\n");
    for (int hour = 0; hour < HOURS; hour++) {
      int y = hour < HOURS - 24 ? hour % 3 : 1000;
      csv.append("risen," + Instant.ofEpochMilli(start + hour * HOUR) + "," + y + "\n");
    }
    Cli run = run(JOB.replace("monitor: {heartbeat: 1h}\n", ""), csv, ", max-age: 6h");
    assertThat(run.out()).contains("1 incident opened too long ago");
    assertThat(names(webhook.taken())).containsExactly("risen open");
  }

  @Test
  void aRunSaysWhatItCouldNotDeliver() throws IOException {
    webhook.answer((body, response) -> 503);
    Cli run = run(Duration.ZERO, ", max-age: 30d, timeout: 200ms");
    assertThat(run.out()).contains("webhook: 0 records sent, 3 not delivered");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"'' | 2 | 3", "streams: [alerts], | 2 | 0", "streams: [estimates], | 0 | 0"})
  void anAttachedModelDeliversWhateverStreamsItGives(String streams, int alerts, int incidents)
      throws Exception {
    long start = firstHour(Duration.ZERO);
    DriftlineStreams learnt =
        Driftline.attach(
            JobFile.parse(
                JOB
                    + "output: {%s webhook: {url: '%s', max-age: 30d, timeout: 1min}}"
                        .formatted(streams, webhook.url())),
            LocalFlink.environment(Map.of("parallelism.default", "2"))
                .fromData(rows().boxed().toList()),
            row -> Event.of(KEYS.get(row % 3), start + row / 3 * HOUR, 1));

    List<String> records =
        learnt
            .incidents()
            .rebalance()
            .map(incident -> "incident", Types.STRING)
            .union(learnt.alerts().map(alert -> "alert", Types.STRING))
            .executeAndCollect(100);

    assertThat(records).filteredOn("alert"::equals).hasSize(alerts);
    assertThat(records).filteredOn("incident"::equals).hasSize(incidents);
    assertThat(names(webhook.taken()))
        .containsExactlyInAnyOrder("over open", "over resolved", "lasting open");
  }

  /** Each is three times the hour, plus the key's place. */
  private static IntStream rows() {
    return IntStream.range(0, 3 * HOURS)
        .filter(row -> !(row % 3 == 1 && row / 3 >= 60 && row / 3 < 80))
        .filter(row -> !(row % 3 == 2 && row / 3 >= 150));
  }

  private static long firstHour(Duration age) {
    return Instant.now().minus(age).truncatedTo(ChronoUnit.HOURS).toEpochMilli() - HOURS * HOUR;
  }

  private Cli run(Duration age, String settings) throws IOException {
    long start = firstHour(age);
    StringBuilder csv = new StringBuilder("key,time,y\n");
    for (int row : rows().toArray()) {
      csv.append(KEYS.get(row % 3) + "," + Instant.ofEpochMilli(start + row / 3 * HOUR) + ",1\n");
    }
    return run(JOB, csv, settings);
  }

  private Cli run(String job, CharSequence csv, String settings) throws IOException {
    Files.writeString(folder.resolve("in.csv"), csv);
    String places =
        """
        input: {file: in.csv, key: key, time: time}
        output: {directory: out, streams: [incidents], webhook: {url: '%s'%s}}
        """
            .formatted(webhook.url(), settings);
    return Cli.succeed("run", Files.writeString(folder.resolve("job.yaml"), job + places));
  }

  private static List<String> names(List<JsonNode> incidents) {
    return incidents.stream()
        .map(incident -> incident.path("key").asText() + " " + incident.path("status").asText())
        .toList();
  }
}
