package io.driftline.pool;

import io.driftline.learner.Action;
import io.driftline.learner.Clock;
import io.driftline.learner.Event;
import io.driftline.learner.Span;
import io.driftline.learner.auto.PooledModel;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Combines members' events into one {@link Contribution} for each group and step, and says where
 * and until when each event waits for its briefing. Serves one thread.
 */
public final class Gatherer {
  /** Events wait in this many lanes, whatever their group. A key always takes the same one. */
  public static final int LANES = 32;

  /**
   * Where an event waits.
   *
   * @param due the watermark at which it goes on. A key's events of one step keep their order
   * @param step the start of its step
   * @param group whose briefing it gets; null for none
   */
  public record Place(int lane, long due, long step, @Nullable String group) {}

  // The auto model rejects larger values.
  private static final double LARGEST = 1e50;

  private record Address(String group, long step, long due) {}

  private final PooledModel model;
  private final Clock clock;

  private final int fields;
  private final boolean inOrder;
  private final @Nullable Span expireAfter;
  private final Map<Address, Contribution> gathered = new LinkedHashMap<>();

  /**
   * Unless events are {@code inOrder}, a question or control may have any time, and never waits.
   */
  public Gatherer(PooledModel model, boolean inOrder, @Nullable Span expireAfter) {
    this.model = model;
    this.inOrder = inOrder;
    this.expireAfter = expireAfter;
    clock = model.alone().clock();

    fields = model.fields().size();
  }

  /** When a member or a group that was last heard in this step is forgotten. */
  public static long expiry(long step, @Nullable Span expireAfter, Clock clock) {
    return expireAfter == null || step == Event.NO_TIME
        ? Long.MAX_VALUE
        : clock.end(expireAfter.addTo(clock.end(step), 1, clock.zone()));
  }

  /** When this member is forgotten. */
  public long expiry(MemberState member) {
    return expiry(member.heard, expireAfter, clock);
  }

  /** Takes a member's next event, which has come after this watermark. */
  public Place add(MemberState member, Event event, long watermark) {
    double[] values = event.values();
    boolean usable = event.action() instanceof Action.Measure && values.length == fields;
    boolean observed = usable && !Double.isNaN(values[0]);
    long step = clock.floor(event.time());
    long last = clock.end(event.time()) - 1;
    boolean timed = observed || inOrder;
    // An event that was dated ahead must not hold up those that follow it.
    long inStep = member.due > last ? step : Math.max(member.due, step);
    long due = Math.max(watermark + 1, timed ? inStep : member.due);
    if (timed && step >= expiry(member)) {
      member.forget();
    }
    if (timed || member.heard == Event.NO_TIME) {
      member.heard = Math.max(member.heard, step);
    }
    member.due = due;
    obey(member, event.action());
    int lane = lane(event.key());
    if (!(usable && timed && clock.isOpen(event.time()))) {
      return new Place(lane, due, step, null);
    }
    if (member.group == null) {
      member.group = GroupNames.of(event.key(), model.by());
    }
    Contribution contribution =
        gathered.computeIfAbsent(
            new Address(member.group, step, due), absent -> new Contribution());
    contribution.step = step;
    contribution.due = due;
    contribution.lanes |= 1L << lane;
    // A key has one voice in a step, however often it reports, and none in an earlier one.
    if (observed && Math.abs(values[0]) <= LARGEST && !member.paused && step > member.step) {
      member.step = step;
      // An empty regressor may yet be filled in, so the response counts without it.
      contribution.sums.add(member, areSound(values) ? values : new double[] {values[0]});
    }
    return new Place(lane, due, step, member.group);
  }

  /** Hands over each group's contributions so far. */
  public void flush(BiConsumer<String, Contribution> receiver) {
    gathered.forEach((address, contribution) -> receiver.accept(address.group, contribution));
    gathered.clear();
  }

  private static boolean areSound(double[] values) {
    for (double value : values) {
      if (!(Math.abs(value) <= LARGEST)) {
        return false;
      }
    }
    return true;
  }

  private static void obey(MemberState member, Action action) {
    if (action instanceof Action.Reset) {
      member.forget();
    } else if (action instanceof Action.Pause pause) {
      member.paused = pause.paused();
    }
  }

  private static int lane(String key) {
    return (int) ((Integer.toUnsignedLong(key.hashCode() * 0x9E3779B9) * LANES) >>> Integer.SIZE);
  }
}
