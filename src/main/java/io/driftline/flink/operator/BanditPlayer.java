package io.driftline.flink.operator;

import io.driftline.bandit.BanditModel;
import io.driftline.bandit.Choice;
import io.driftline.bandit.Chooser;
import io.driftline.bandit.Decision;
import io.driftline.bandit.RewardJoin;
import io.driftline.config.Job;
import io.driftline.family.Prediction;
import io.driftline.learner.Action;
import io.driftline.learner.Estimate;
import io.driftline.learner.Event;
import io.driftline.learner.KeyState;
import io.driftline.learner.Rejection.Cause;
import io.driftline.monitor.Alert;
import io.driftline.monitor.Forecast;
import io.driftline.monitor.Incident;
import io.driftline.monitor.Interval;
import io.driftline.monitor.Listener;
import io.driftline.monitor.Tracker;
import io.driftline.monitor.TrackerOptions;
import java.util.Objects;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.jspecify.annotations.Nullable;

/**
 * Chooses from, and learns into, the posterior of one key at a time. What it learns goes through
 * the same {@link Tracker} as any series, with the arm as one more field.
 */
final class BanditPlayer implements RewardJoin.Player {
  private final BanditModel model;
  private final Chooser chooser;
  private final Tracker tracker;
  private final Emitter emitter;
  private final boolean writesDecisions;
  private final Counter decisions;
  private final Counter rewards;
  private final Counter unrewarded;

  private @Nullable KeyState state;
  private boolean touched;
  private boolean changed;
  private @Nullable Event inHand;
  private boolean refused;

  BanditPlayer(
      Job job,
      TrackerOptions options,
      boolean writesDecisions,
      Emitter emitter,
      MetricGroup operator) {
    this.emitter = emitter;
    this.writesDecisions = writesDecisions;
    model = (BanditModel) job.model();
    chooser = new Chooser(model, job.clock(), Objects.requireNonNull(job.bandit()));
    tracker = new Tracker(model.withArmField(), job.clock(), job.monitor(), options, new Relay());
    MetricGroup group = operator.addGroup(ModelMetrics.GROUP);
    decisions = group.counter("decisions");
    rewards = group.counter("rewards");
    unrewarded = group.counter("unrewarded");
  }

  /** Turns to a key, whose state is null if it has none. */
  void take(@Nullable KeyState stored) {
    state = stored;
    touched = false;
    changed = false;
  }

  /** The key's state, or the prior. */
  KeyState state() {
    return state != null ? state : tracker.start();
  }

  boolean keepsState() {
    return state != null;
  }

  /** Whether the state must be stored again. Most decisions leave it alone. */
  boolean touched() {
    return touched;
  }

  /** Whether the posterior has changed since this was last asked. */
  boolean takeChange() {
    boolean answer = changed;
    changed = false;
    return answer;
  }

  /** Rejects what a user's own stream may hold although no reader of ours would make it. */
  boolean admits(Event event) {
    String objection = model.validate(event);
    if (objection != null) {
      reject(event, Cause.BAD_VALUE, objection);
    }
    return objection == null;
  }

  /** Applies an observation or a control event. */
  void apply(Event event) {
    if (event.action() instanceof Action.Observe observe) {
      if (track(event, model.measurement(event, observe.arm(), event.time()))) {
        rewards.inc();
      }
    } else {
      track(event, event);
    }
  }

  void passTime(String name, long time) {
    if (state != null && tracker.nextDue(state) <= time) {
      touched = true;
      boolean learnt = state.times.started();
      if (!tracker.onTime(name, state, time)) {
        state = null;
        changed |= learnt;
      }
    }
  }

  long nextDue() {
    return state == null ? Tracker.NEVER : tracker.nextDue(state);
  }

  boolean unfinished() {
    return state != null && tracker.unfinished(state);
  }

  void finish(String name) {
    if (state != null) {
      touched = true;
      tracker.finish(name, state);
    }
  }

  @Override
  public @Nullable Choice choose(Event request, Action.Decide decide) {
    if (request.time() != Event.NO_TIME) {
      passTime(request.key(), request.time() - 1);
    }
    if (state == null) {
      state = tracker.startAt(request.time());
      touched = true;
    }
    try {
      return chooser.choose(state, request, decide);
    } catch (IllegalArgumentException refusal) {
      reject(request, Cause.BAD_VALUE, String.valueOf(refusal.getMessage()));
      return null;
    }
  }

  @Override
  public void decided(Decision decision) {
    decisions.inc();
    if (writesDecisions) {
      emitter.output(SideOutputs.DECISIONS, decision);
    }
  }

  @Override
  public boolean learn(Event reward, String arm) {
    // Only its decision's wait can make a reward late, not the key's clock.
    long time = state == null ? reward.time() : Math.max(reward.time(), state.times.clock());
    boolean learnt = track(reward, model.measurement(reward, arm, time));
    rewards.inc(learnt ? 1 : 0);
    return learnt;
  }

  @Override
  public void reject(Event event, Cause cause, String reason) {
    emitter.reject(event, cause, reason);
  }

  @Override
  public void unrewarded(String id) {
    unrewarded.inc();
  }

  private boolean track(Event original, Event tracked) {
    inHand = original;
    refused = false;
    state = tracker.onEvent(state(), tracked);
    inHand = null;
    touched = true;
    changed |= !refused;
    return !refused;
  }

  /** Passes on what the tracker finds, but lets a rejection show the event as it came. */
  private final class Relay implements Listener {
    @Override
    public void reject(Event event, Cause cause, String reason) {
      refused = true;
      emitter.reject(inHand != null ? inHand : event, cause, reason);
    }

    @Override
    public void estimate(Estimate estimate) {
      emitter.estimate(estimate);
    }

    @Override
    public void interval(Interval interval) {
      emitter.interval(interval);
    }

    @Override
    public void alert(Alert alert) {
      emitter.alert(alert);
    }

    @Override
    public void incident(Incident incident) {
      emitter.incident(incident);
    }

    @Override
    public void heard(String key, long previous, long time) {
      emitter.heard(key, previous, time);
    }

    @Override
    public void forecast(Forecast forecast) {
      emitter.forecast(forecast);
    }

    @Override
    public void scored(double[] y, Prediction prediction) {
      emitter.scored(y, prediction);
    }

    @Override
    public void tick() {
      emitter.tick();
    }

    @Override
    public void late() {
      emitter.late();
    }

    @Override
    public void fallback() {
      emitter.fallback();
    }
  }
}
