package io.driftline.pool;

import io.driftline.learner.KeyState;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** All that is kept for one group. Its size does not grow with the number of its members. */
public final class GroupState implements StoredNumbers.State {
  /** The start of the step that is open, what the members did in it, and what they were told. */
  long step = KeyState.NONE;

  StepSums open = new StepSums();
  double[] briefing = {};

  /** The members' recent values, levels and relative noises. */
  final Histogram values = new Histogram();

  final Histogram levels = new Histogram();
  final Histogram noises = new Histogram();

  /** Sums that fade as those do. */
  double negatives;

  double fractions;
  double votes;
  double quickVotes;

  /** The mean factor of the recent values. */
  double usualFactor = 1;

  double[] regression = {};
  final FactorState factor = new FactorState();

  private long timer = KeyState.NONE;
  private final TreeMap<Contribution, Contribution> waiting =
      new TreeMap<>(
          Comparator.comparingLong(Contribution::due).thenComparingLong(Contribution::step));

  /**
   * Keeps a contribution until it is due. Returns whether it is the first for its time and step.
   */
  public boolean await(Contribution contribution) {
    Contribution earlier = waiting.putIfAbsent(contribution, contribution);
    if (earlier != null) {
      earlier.add(contribution);
    }
    return earlier == null;
  }

  /** Removes the first contribution that is due by this time, if any. */
  public @Nullable Contribution take(long time) {
    return awaitsAny() && waiting.firstKey().due <= time
        ? waiting.pollFirstEntry().getValue()
        : null;
  }

  /** A group that has learnt nothing, but awaits the same contributions. */
  public GroupState restarted() {
    GroupState fresh = new GroupState();
    fresh.waiting.putAll(waiting);
    fresh.timer = timer;
    return fresh;
  }

  /** The time of the timer by which it may expire. */
  public long timer() {
    return timer;
  }

  public void setTimer(long time) {
    timer = time;
  }

  public boolean awaitsAny() {
    return !waiting.isEmpty();
  }

  /** The start of its latest step. */
  public long step() {
    return step;
  }

  @Override
  public void exchange(StoredNumbers stored) {
    step = stored.time("step", step);
    timer = stored.time("timer", timer);
    open.exchange(stored.part("open"));
    briefing = stored.numbers("briefing", briefing);
    values.exchange("values", stored);
    levels.exchange("levels", stored);
    noises.exchange("noises", stored);
    negatives = stored.number("negatives", negatives);
    fractions = stored.number("fractions", fractions);
    votes = stored.number("votes", votes);
    quickVotes = stored.number("quick_votes", quickVotes);
    usualFactor = stored.number("usual_factor", usualFactor);
    regression = stored.numbers("regression", regression);
    factor.exchange(stored.part("factor"));
    List<Contribution> known = new ArrayList<>(waiting.values());
    int count = (int) stored.number("waiting", known.size());
    for (int i = 0; i < count; i++) {
      Contribution contribution = stored.isReading() ? new Contribution() : known.get(i);
      contribution.exchange(stored.part("waiting_" + i));
      waiting.put(contribution, contribution);
    }
  }
}
