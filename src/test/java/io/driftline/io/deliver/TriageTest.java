package io.driftline.io.deliver;

import static io.driftline.io.deliver.Incidents.MINUTE;
import static io.driftline.io.deliver.Incidents.NOW;
import static io.driftline.io.deliver.Triage.SETTLE_MILLIS;
import static io.driftline.monitor.Incident.Status.OPEN;
import static io.driftline.monitor.Incident.Status.RESOLVED;
import static io.driftline.monitor.Incident.Status.UPDATE;
import static org.assertj.core.api.Assertions.assertThat;

import io.driftline.config.Job;
import io.driftline.config.JobFile;
import io.driftline.learner.Event;
import io.driftline.learner.Span;
import io.driftline.monitor.Incident.Status;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TriageTest {
  private static final long DAY = 1440 * MINUTE;
  private static final long PAST = NOW - 30 * DAY;
  private static final Recency RECENCY = new Recency(15 * MINUTE, 40 * DAY, true);

  private final List<String> warnings = new ArrayList<>();
  private final Tally tally = new Tally("hook", warnings::add);
  private final Outbox outbox = new Outbox(new WebhookProtocol(Incidents.job("")));
  private Triage triage = new Triage(RECENCY, 100, outbox, tally);
  private long now = NOW;

  @Test
  void aBackfillPagesOnlyWhatIsStillOpenOnceItHasCaughtUp() {
    offer("over", OPEN, PAST);
    offer("over", RESOLVED, PAST + MINUTE);
    offer("lasting", OPEN, PAST);
    offer("lasting", UPDATE, PAST + DAY);
    offer("just-over", OPEN, PAST);
    triage.advance(NOW - DAY);
    review(MINUTE);
    review(MINUTE);
    triage.advance(now - 10 * MINUTE);
    review(0);
    offer("just-over", RESOLVED, now - 5 * MINUTE);
    assertThat(queued()).isEmpty();

    review(SETTLE_MILLIS);
    offer("lasting", RESOLVED, now);

    assertThat(queued()).containsExactly("lasting OPEN", "lasting UPDATE", "lasting RESOLVED");
    assertThat(tally.get(DeliveryCount.TOO_OLD)).isEqualTo(3);
    assertThat(warnings).singleElement().asString().contains("max-age");
  }

  @Test
  void aSeriesThatWentAwayLongAgoPagesNobody() {
    offer("gone", OPEN, NOW - 41 * DAY);
    offer("lasting", OPEN, NOW - 39 * DAY);
    triage.advance(NOW);
    review(0);
    review(SETTLE_MILLIS);
    offer("gone", RESOLVED, now);

    assertThat(queued()).containsExactly("lasting OPEN");
  }

  @Test
  void oneKeysHistoryInALiveStreamPagesNobody() {
    triage.advance(NOW);
    review(0);
    review(MINUTE);
    offer("old", OPEN, PAST);
    review(1000);
    offer("old", RESOLVED, PAST + DAY);
    review(MINUTE);
    assertThat(queued()).isEmpty();
  }

  @Test
  void aRecentUpdateShowsThatAnIncidentIsStillOpen() {
    offer("held", OPEN, PAST);
    offer("held", UPDATE, NOW);
    offer("unseen", UPDATE, NOW);
    offer("unseen", RESOLVED, NOW);
    offer("never-paged", RESOLVED, NOW);
    assertThat(queued())
        .containsExactly("held OPEN", "held UPDATE", "unseen UPDATE", "unseen RESOLVED");
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "60, 0"})
  void theEndOfTheInputPagesWhatIsOpenOnlyIfItIsRecent(int minutesAgo, int pages) {
    offer("a", OPEN, PAST);
    triage.advance(NOW - minutesAgo * MINUTE);
    triage.review(now, true);
    assertThat(queued()).hasSize(pages);
  }

  @Test
  void afterALongStopWhatPagedIsResolvedAndWhatIsStillOpenPages() throws IOException {
    offer("paged", OPEN, NOW);
    offer("held", OPEN, PAST);
    restartAfter(3 * DAY, true);
    offer("paged", RESOLVED, NOW + MINUTE);
    offer("missed", OPEN, NOW + MINUTE);
    offer("missed", RESOLVED, NOW + DAY);
    triage.advance(now);
    review(0);
    review(SETTLE_MILLIS);
    assertThat(queued()).containsExactly("paged OPEN", "paged RESOLVED", "held OPEN");
  }

  @Test
  void whatMayHavePagedBetweenTheCheckpointAndACrashIsResolved() throws IOException {
    restartAfter(3 * DAY, false);
    for (long start : List.of(PAST, NOW + 5000, NOW + DAY)) {
      offer("at " + (start - NOW), OPEN, start);
      offer("at " + (start - NOW), RESOLVED, start + 5 * MINUTE);
    }
    assertThat(queued()).containsExactly("at 5000 RESOLVED");
  }

  @Test
  void beyondTheBoundNewIncidentsAndUpdatesAreDroppedButNoResolve() {
    triage = new Triage(RECENCY, 2, outbox, tally);
    for (Status status : Status.values()) {
      List.of("a", "b", "c").forEach(id -> offer(id, status, NOW));
    }
    assertThat(queued()).containsExactly("a OPEN", "a RESOLVED", "b OPEN", "b RESOLVED");
    assertThat(tally.get(DeliveryCount.DROPPED)).isEqualTo(4);
    assertThat(warnings).singleElement().asString().startsWith("hook: max-pending (2)");
  }

  @ParameterizedTest
  @CsvSource({"1min, 0s, 17min", "1min, 1h, 77min", "1d, 0s, 2895min", "event, 0s, 15min"})
  void theDefaultAgeFollowsTheStepAndTheLateness(String step, String lateness, String age) {
    Job job =
        JobFile.parse(
            """
            input: {lateness: %s}
            clock: {step: %s}
            model: {response: {field: y}, components: {type: trend, order: 1, noise: 1}}
            output: {webhook: {url: "http://127.0.0.1/"}}
            """
                .formatted(lateness, step));
    assertThat(Recency.of(job, Incidents.receiver(job)).maxAge())
        .isEqualTo(Span.parse(age).millis());
  }

  @ParameterizedTest
  @CsvSource({"'input: {file: a.csv, time: t}', false", "'', true"})
  void anIncidentWithoutATimeIsRecentUnlessItComesFromAFile(String input, boolean recent) {
    Job job = Incidents.job(input + "\noutput: {webhook: {url: 'http://127.0.0.1/'}}");
    assertThat(Recency.of(job, Incidents.receiver(job)).isRecent(Event.NO_TIME, NOW))
        .isEqualTo(recent);
  }

  private void offer(String id, Status status, long time) {
    triage.offer(Incidents.of(id, status, time), now);
  }

  private void review(long later) {
    now += later;
    triage.review(now, false);
  }

  private void restartAfter(long stop, boolean orderly) throws IOException {
    DataOutputSerializer bytes = new DataOutputSerializer(64);
    triage.write(bytes, now, orderly);
    now += stop;
    triage = new Triage(RECENCY, 100, outbox, tally);
    triage.read(new DataInputDeserializer(bytes.getCopyOfBuffer()), now);
  }

  private List<String> queued() {
    return Incidents.names(outbox.waiting());
  }
}
