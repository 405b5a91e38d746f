package io.driftline.bandit;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftline.learner.Action;
import io.driftline.learner.Event;
import io.driftline.learner.Field;
import io.driftline.learner.Rejection;
import io.driftline.learner.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class RewardJoinTest {
  private static final List<Field> FIELDS = List.of(Field.response("y"), Field.number("x"));

  /** A join that waits 10 ms, and a diary of what it does. Each new choice is less likely. */
  private static final class Rig implements RewardJoin.Player {
    final MemoryJoinStore store = new MemoryJoinStore();
    final JoinCursor cursor = new JoinCursor();
    final List<String> seen = new ArrayList<>();
    final Waiting waiting;
    RewardJoin join;
    int choices;

    Rig(int maxPending, Double... missing) {
      waiting = new Waiting(Span.parse("10ms"), maxPending, List.of(missing));
      restore(FIELDS, "a");
    }

    Rig restore(List<Field> fields, String arm) {
      Policy policy = Policy.of(Policy.Kind.UCB);
      var settings = new BanditSettings(List.of(arm), policy, 0, List.of(1.0), waiting, "{}");
      join = new RewardJoin(fields, settings, store, this);
      return this;
    }

    Rig decide(long time, String id) {
      var decide = new Action.Decide(id, List.of());
      Event event = new Event("k", time, new double[] {Double.NaN, 7}, decide, "", 0);
      join.catchUp(cursor, event);
      join.decide(cursor, event, decide);
      return this;
    }

    Rig reward(long time, String id, double y) {
      Event event = new Event("k", time, new double[] {y, 0}, new Action.Reward(id), "", 0);
      join.catchUp(cursor, event);
      join.reward(cursor, event, id);
      return this;
    }

    List<String> end() {
      join.expire("k", cursor, RewardJoin.END, Long.MAX_VALUE);
      assertThat(store.size()).isZero();
      return seen;
    }

    @Override
    public Choice choose(Event request, Action.Decide decide) {
      return new Choice("a", 1.0 / ++choices, request.values());
    }

    @Override
    public void decided(Decision decision) {
      seen.add(decision.id() + " p=" + decision.probability());
    }

    @Override
    public boolean learn(Event reward, String arm) {
      double[] values = reward.values();
      if (values[0] >= 0) {
        seen.add(id(reward) + " y=" + values[0] + " x=" + values[1] + " at " + reward.time());
      }
      return values[0] >= 0;
    }

    @Override
    public void reject(Event event, Rejection.Cause cause, String reason) {
      seen.add(id(event) + " " + cause);
    }

    private static String id(Event reward) {
      return ((Action.Reward) reward.action()).id();
    }
  }

  @Test
  void duplicatesAreDecidedAndLearntOnce() {
    Rig rig = new Rig(9, 0.0).decide(0, "r").decide(1, "r").reward(2, "r", 1).reward(3, "r", 1);
    assertThat(rig.decide(4, "r").end())
        .containsExactly("r p=1.0", "r p=1.0", "r y=1.0 x=7.0 at 2", "r DUPLICATE", "r p=1.0");
  }

  @Test
  void aRewardWaitsForItsDecision() {
    assertThat(
            new Rig(9).reward(0, "r", 1).reward(1, "r", 2).reward(1, "s", 1).decide(5, "r").end())
        .containsExactly("r DUPLICATE", "r p=1.0", "r y=1.0 x=7.0 at 5", "s UNMATCHED");
  }

  @Test
  void theWaitIncludesItsLastMoment() {
    Rig rig = new Rig(9, 0.0).decide(0, "r").decide(0, "s").reward(10, "r", 1).reward(11, "s", 1);
    assertThat(rig.end()).endsWith("r y=1.0 x=7.0 at 10", "s y=0.0 x=7.0 at 10", "s LATE");
  }

  @Test
  void withoutADefaultAMissingRewardTeachesNothing() {
    assertThat(new Rig(9).decide(0, "r").end()).containsExactly("r p=1.0");
  }

  @Test
  void anUnusableRewardLeavesTheDecisionWaiting() {
    Rig rig = new Rig(9).decide(0, "r").reward(1, "r", Double.NaN).reward(1, "r", -1);
    assertThat(rig.reward(2, "r", 1).end())
        .containsExactly("r p=1.0", "r MISSING_FIELD", "r y=1.0 x=7.0 at 2");
  }

  @Test
  void anIdIsFreeAgainAfterItsRewardWasUnmatched() {
    assertThat(new Rig(9).reward(0, "r", 1).decide(19, "r").reward(25, "r", 2).end())
        .containsExactly("r UNMATCHED", "r p=1.0", "r y=2.0 x=7.0 at 25");
  }

  @Test
  void withoutTimesOnlyTheCountEndsAWait() {
    long none = Event.NO_TIME;
    Rig rig = new Rig(2, 0.0).decide(none, "r").decide(none, "s").decide(none, "t");
    assertThat(rig.reward(none, "r", 1).reward(none, "s", 1).end())
        .endsWith(
            "r y=0.0 x=7.0 at " + none,
            "r LIMIT",
            "s y=1.0 x=7.0 at " + none,
            "t y=0.0 x=7.0 at " + none);
  }

  @Test
  void decisionsForARetiredArmOrOtherFieldsTeachNothing() {
    Rig retired = new Rig(9, 0.0).decide(0, "r").restore(FIELDS, "b");
    Rig changed = new Rig(9, 0.0).decide(0, "r").restore(List.of(Field.response("y")), "a");
    assertThat(retired.reward(1, "r", 1).end()).containsExactly("r p=1.0", "r UNMATCHED");
    assertThat(changed.reward(1, "r", 1).end()).containsExactly("r p=1.0", "r UNMATCHED");
  }

  @Property(tries = 50, seed = "1")
  void timersChangeNothingAndStateStaysBounded(@ForAll long seed) {
    Random random = new Random(seed);
    Rig timed = new Rig(6, 0.0);
    Rig untimed = new Rig(6, 0.0);
    long time = 0;
    for (int i = 0; i < 300; i++) {
      time += random.nextInt(20) == 0 ? 15 : random.nextInt(2);
      timed.join.expire("k", timed.cursor, time - 1 - random.nextInt(5), random.nextInt(4));
      String id = "r" + (i / 3 + random.nextInt(12));
      boolean decides = random.nextBoolean();
      for (Rig rig : List.of(timed, untimed)) {
        assertThat((decides ? rig.decide(time, id) : rig.reward(time, id, 1)).store.size())
            .isLessThanOrEqualTo(4 * 6);
      }
    }
    assertThat(timed.end()).isEqualTo(untimed.end());
  }
}
