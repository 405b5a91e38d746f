package io.driftline.io.deliver;

import static io.driftline.io.deliver.Incidents.MINUTE;
import static io.driftline.io.deliver.Incidents.NOW;
import static io.driftline.monitor.Incident.Status.OPEN;
import static io.driftline.monitor.Incident.Status.RESOLVED;
import static io.driftline.monitor.Incident.Status.UPDATE;
import static org.assertj.core.api.Assertions.assertThat;

import io.driftline.config.Job;
import io.driftline.monitor.Incident.Status;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.junit.jupiter.api.Test;

class OutboxTest {
  private final Job job = Incidents.job("output: {alertmanager: {url: 'http://127.0.0.1'}}");
  private final Protocol protocol = new AlertmanagerProtocol(job, Incidents.receiver(job));
  private final Outbox outbox = new Outbox(protocol);

  @Test
  void anOpenAlertIsRepeatedForEverAndAResolvedOneForFiveMinutes() {
    add("a", OPEN, 0);
    assertThat(deliver(0)).containsExactly("a OPEN");
    assertThat(deliver(29_999)).isEmpty();
    assertThat(deliver(30_000)).containsExactly("a OPEN");
    add("a", UPDATE, MINUTE);
    assertThat(deliver(MINUTE)).containsExactly("a UPDATE");
    assertThat(deliver(99 * MINUTE)).containsExactly("a UPDATE");
    add("a", RESOLVED, 100 * MINUTE);
    for (int minute = 100; minute <= 105; minute++) {
      assertThat(deliver(minute * MINUTE)).containsExactly("a RESOLVED");
    }
    assertThat(deliver(106 * MINUTE)).isEmpty();
  }

  @Test
  void aResolveThatComesDuringAResendIsNotTakenForIt() {
    add("a", OPEN, 0);
    deliver(0);
    Notice resend = outbox.next(NOW + MINUTE, false).get(0);
    add("a", RESOLVED, MINUTE);
    assertThat(outbox.done(resend, NOW + MINUTE)).isFalse();
    assertThat(deliver(MINUTE)).containsExactly("a RESOLVED");
  }

  @Test
  void anIncidentThatPassedDuringAnOutageFiresLongEnoughToBeNoticed() {
    add("brief", OPEN, 0);
    add("long", OPEN, 0);
    add("brief", RESOLVED, 10_000);
    add("long", RESOLVED, 20 * MINUTE);
    assertThat(deliver(60 * MINUTE)).containsExactly("brief OPEN", "long OPEN");
    assertThat(deliver(60 * MINUTE + 9999)).isEmpty();
    assertThat(outbox.next(NOW + 60 * MINUTE, true)).hasSize(2);
    assertThat(deliver(60 * MINUTE + 10_000)).containsExactly("brief RESOLVED");
    assertThat(deliver(61 * MINUTE)).contains("long RESOLVED");
  }

  @Test
  void aFloodOfNewAlertsDoesNotStarveTheResends() {
    add("old", OPEN, 0);
    deliver(0);
    IntStream.range(0, 1000).forEach(i -> add("new" + i, OPEN, MINUTE));
    assertThat(deliver(MINUTE)).hasSize(protocol.batchSize() + 1).contains("old OPEN");
  }

  @Test
  void aRestoreKeepsEveryFieldAndResendsAtOnce() throws IOException {
    add("sent", OPEN, 0);
    Notice sent = outbox.waiting().get(0);
    deliver(0);
    Notice waiting = new Notice(Incidents.of("é😀".repeat(20_000), "id", RESOLVED, 5), 6, 7);
    outbox.add(waiting);
    DataOutputSerializer bytes = new DataOutputSerializer(64);
    outbox.write(bytes);

    Outbox restored = new Outbox(protocol);
    restored.read(new DataInputDeserializer(bytes.getCopyOfBuffer()));

    assertThat(restored.next(NOW + 1, false))
        .usingRecursiveComparison()
        .withComparatorForType(Double::compare, Double.class)
        .isEqualTo(List.of(waiting, sent));
  }

  @Test
  void anIncidentThatWidensEndsItsAlertUnderTheOldLabels() {
    add("host", OPEN, 0);
    deliver(0);
    outbox.add(new Notice(Incidents.of("*", "host", UPDATE, NOW), NOW, NOW + 1000));
    assertThat(outbox.waiting())
        .map(notice -> notice.incident().key())
        .containsExactly("host", "*");
    assertThat(deliver(1000)).containsExactly("host RESOLVED");
    assertThat(deliver(1000)).containsExactly("host UPDATE");
    assertThat(deliver(MINUTE)).containsExactly("host UPDATE");
  }

  @Test
  void aWebhookGetsAnIncidentsRecordsInOrderWhenItsKeyChanges() {
    Outbox webhook = new Outbox(new WebhookProtocol(job));
    webhook.add(new Notice(Incidents.of("host", "id", OPEN, NOW), NOW, NOW));
    webhook.add(new Notice(Incidents.of("*", "id", UPDATE, NOW), NOW, NOW));
    webhook.postpone(webhook.next(NOW, false).get(0));
    for (String expected : List.of("id OPEN", "id UPDATE")) {
      List<Notice> batch = webhook.next(NOW, false);
      assertThat(Incidents.names(batch)).containsExactly(expected);
      assertThat(webhook.done(batch.get(0), NOW)).isTrue();
    }
    assertThat(webhook.pending()).isZero();
  }

  private void add(String id, Status status, long after) {
    outbox.add(new Notice(Incidents.of(id, status, NOW + after), NOW, NOW + after));
  }

  private List<String> deliver(long after) {
    List<Notice> batch = outbox.next(NOW + after, false);
    batch.forEach(notice -> outbox.done(notice, NOW + after));
    return Incidents.names(batch);
  }
}
