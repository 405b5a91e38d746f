package io.driftline.flink;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.driftline.testing.Alertmanager;
import io.driftline.testing.Await;
import io.driftline.testing.HttpReceiver;
import io.driftline.testing.KafkaBroker;
import io.driftline.testing.LocalJob;
import io.driftline.testing.SharedBroker;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Incidents on their way from a real broker, through a real Alertmanager, to a person. */
@ExtendWith(SharedBroker.class)
class AlertmanagerIT {
  private static final String JOB =
      """
      input:
        kafka: {bootstrap-servers: "%s", topic: %s}
        key: [host.name, alertname]
        time: time
        idle-after: %s
      clock: {step: 1s}
      model:
        response: {field: y, family: gaussian, variance: 4}
        components: [{type: trend, order: 1, noise: 0.01, prior: {mean: 0, variance: 100}}]
      monitor: {heartbeat: 1s, silence-ticks: 3}
      output:
        kafka: {bootstrap-servers: "%1$s", topics: {estimates: {topic: %2$s-out, guarantee: at-least-once}}}
      """;
  private static final String ODD_HOST = "b\"}, {{ .é }}";

  @TempDir Path folder;

  // Far enough back that no event lies ahead of the wall clock, which would hold the watermark.
  private final Instant start =
      Instant.now().minus(Duration.ofMinutes(10)).truncatedTo(ChronoUnit.SECONDS);

  @Test
  void anAlertFiresSurvivesARestartAndAnOutageAndResolves(KafkaBroker broker) throws Exception {
    broker.createTopics(1, "paged", "paged-out");
    try (HttpReceiver person = new HttpReceiver();
        HttpReceiver webhook = new HttpReceiver();
        Alertmanager alertmanager = new Alertmanager(folder.resolve("alertmanager"), person)) {
      String plain = JOB.formatted(broker.bootstrapServers(), "paged", "1h");
      String paging =
          plain
              + "  alertmanager: {url: '%s', resend-every: 1s, max-age: 1d, labels: {team: ops}}\n"
                  .formatted(alertmanager.url())
              + "  webhook: {url: '%s', max-age: 1d}".formatted(webhook.url());
      Map<String, String> savepoint;
      send(broker, "paged", 0, 40, "a", ODD_HOST);
      try (LocalJob job = new LocalJob(plain, folder, Map.of())) {
        job.checkpointUntil("the first events", () -> broker.writtenOffsets("paged-out") >= 80);
        savepoint = job.stop();
      }

      JsonNode fired;
      try (LocalJob job = new LocalJob(paging, folder, savepoint)) {
        send(broker, "paged", 40, 50, "a");
        fired = awaitAlert(alertmanager);
        Await.until("a page", () -> statuses(person).contains("firing"));
        savepoint = new HashMap<>(job.stop());
      }
      assertThat(fired.at("/labels/host_name").asText()).isEqualTo(ODD_HOST);
      assertThat(List.of("alertname", "key_alertname", "incident_kind", "team"))
          .map(label -> fired.path("labels").path(label).asText())
          .containsExactly("DriftlineIncident", "load", "silence", "ops");
      assertThat(fired.at("/annotations/summary").asText()).isNotBlank();

      assertThat(alertmanager.firing()).as("while the job is down").hasSize(1);

      alertmanager.kill();
      savepoint.put("parallelism.default", "2");
      try (LocalJob job = new LocalJob(paging, folder, savepoint)) {
        send(broker, "paged", 50, 60, "a");
        job.checkpointUntil("learning to go on", () -> broker.writtenOffsets("paged-out") >= 100);
        job.checkpoint();
        alertmanager.start();
        JsonNode again = awaitAlert(alertmanager);
        assertThat(again.path("labels")).isEqualTo(fired.path("labels"));
        assertThat(again.path("startsAt")).isEqualTo(fired.path("startsAt"));
        Await.until("a second page", () -> statuses(person).size() >= 2);
        assertThat(statuses(person)).containsOnly("firing");

        send(broker, "paged", 60, 62, "a", ODD_HOST);
        Await.until("the all-clear", () -> statuses(person).contains("resolved"));
        assertThat(alertmanager.firing()).isEmpty();
        Await.until("the webhook's resolve", () -> statuses(webhook).contains("resolved"));
      }
      // An alert that merely ran out would still bear the reason for which it opened.
      assertThat(person.taken().get(person.taken().size() - 1).at("/alerts/0/annotations/summary"))
          .isEqualTo(webhook.taken().get(webhook.taken().size() - 1).path("reason"));
      assertThat(statuses(webhook)).startsWith("open").endsWith("resolved");
      assertThat(webhook.taken())
          .map(incident -> incident.path("id"))
          .containsOnly(fired.at("/labels/incident_id"));
    }
  }

  @Test
  void aSilenceOfTheWholeInputFiresAndResolvesAcrossARestart(KafkaBroker broker) throws Exception {
    broker.createTopics(1, "quiet", "quiet-out", "quiet-incidents");
    try (HttpReceiver person = new HttpReceiver();
        Alertmanager alertmanager = new Alertmanager(folder.resolve("alertmanager"), person)) {
      String jobFile =
          JOB.formatted(broker.bootstrapServers(), "quiet", "1s")
              + "  alertmanager: {url: '%s'}".formatted(alertmanager.url());
      Map<String, String> options = new HashMap<>(Map.of("parallelism.default", "2"));
      JsonNode fired;
      try (LocalJob job = new LocalJob(jobFile, folder, options)) {
        fired = awaitAlert(alertmanager).path("labels");
        Await.until("a page", () -> statuses(person).contains("firing"));
        job.checkpointUntil("every task to run", () -> succeeds(job));
        options.putAll(job.stop());
      }
      assertThat(fired.path("host_name").asText()).isEqualTo("*");

      send(broker, "quiet", 0, 1, "a");
      String writing = jobFile.replace("topics: {", "topics: {incidents: quiet-incidents, ");
      try (LocalJob job = new LocalJob(writing, folder, options)) {
        job.checkpointUntil("the all-clear", () -> statuses(person).contains("resolved"));
        job.checkpointUntil("its record", () -> !broker.readCommitted("quiet-incidents").isEmpty());
      }
      assertThat(broker.readCommitted("quiet-incidents").get(0))
          .contains("\"key\":\"*\"", "\"resolved\"", fired.path("incident_id").asText());
      assertThat(person.taken())
          .filteredOn(page -> page.path("status").asText().equals("resolved"))
          .map(page -> page.at("/alerts/0/labels"))
          .contains(fired);
    }
  }

  private static boolean succeeds(LocalJob job) throws Exception {
    job.checkpoint();
    return true;
  }

  private static JsonNode awaitAlert(Alertmanager alertmanager) {
    List<JsonNode> alerts = Await.value("an alert", alertmanager::firing, all -> !all.isEmpty());
    assertThat(alerts).hasSize(1);
    return alerts.get(0);
  }

  private static List<String> statuses(HttpReceiver receiver) {
    return receiver.taken().stream().map(body -> body.path("status").asText()).toList();
  }

  private void send(KafkaBroker broker, String topic, int from, int to, String... hosts) {
    List<String> events = new ArrayList<>();
    for (int second = from; second < to; second++) {
      for (String host : hosts) {
        events.add(
            "{\"host.name\":\"%s\",\"alertname\":\"load\",\"time\":\"%s\",\"y\":%d}"
                .formatted(host.replace("\"", "\\\""), start.plusSeconds(second), second % 3));
      }
    }
    broker.produce(topic, 0, events);
  }
}
