package io.driftline.pool;

import static io.driftline.testing.Shops.DAY;
import static org.assertj.core.api.Assertions.assertThat;

import io.driftline.config.Job;
import io.driftline.config.JobFile;
import io.driftline.learner.Event;
import io.driftline.learner.auto.PooledModel;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A member whose events come out of order. */
class GathererTest {
  private final Job job =
      JobFile.parse(
          "{clock: {step: 1d}, model: {response: {field: y}, pool: {by: []}}, state: {expire-after: 5d}}");
  private final Gatherer gatherer =
      new Gatherer((PooledModel) job.model(), false, job.state().expireAfter());
  private final MemberState member = new MemberState();

  @Test
  void lateEventsGiveItNoSecondVoiceInAStep() {
    send(20, 19, 20, 19, 20);

    List<Double> voices = new ArrayList<>();
    gatherer.flush((group, contribution) -> voices.add(contribution.sums.values.weight()));

    assertThat(voices).containsExactly(1.0, 0.0);
  }

  @Test
  void aVeryLateEventDoesNotMakeItExpire() {
    send(19, 20, 1, 21);

    assertThat(member.values.count).isEqualTo(3);
  }

  @Test
  void anEventThatIsDatedAheadDoesNotHoldUpTheNext() {
    send(21);

    long watermark = 20 * DAY + 5;
    Gatherer.Place next = gatherer.add(member, Event.of("a", watermark + 1, 100), watermark);

    assertThat(next.due()).isEqualTo(watermark + 1);
  }

  private void send(int... days) {
    for (int day : days) {
      gatherer.add(member, Event.of("a", day * DAY, 100), 0);
    }
  }
}
