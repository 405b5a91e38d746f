package io.driftline.monitor;

import io.driftline.Internal;
import io.driftline.family.Prediction;
import io.driftline.learner.Action;
import io.driftline.learner.Clock;
import io.driftline.learner.Event;
import io.driftline.learner.KeyState;
import io.driftline.learner.Layout;
import io.driftline.learner.Model;
import io.driftline.learner.Rejection;
import io.driftline.learner.Span;

/**
 * Follows any number of series through their events and their silences, on one thread. What falls
 * due before an event is done before it, whether or not a timer came first, so results do not
 * depend on when watermarks arrive.
 */
@Internal
public final class Tracker {
  /** The time of what never falls due, and of the end of the input. */
  public static final long NEVER = Long.MAX_VALUE;

  private final Layout layout;
  private final int fields;
  private final Clock clock;
  private final MonitorSettings settings;
  private final TrackerOptions options;
  private final Listener listener;
  private final Measurer measurer;
  private final Workbench bench;
  private final Heartbeat heartbeat;
  private final Forecaster forecaster;

  public Tracker(
      Model model,
      Clock clock,
      MonitorSettings settings,
      TrackerOptions options,
      Listener listener) {
    this.clock = clock;
    this.settings = settings;
    this.options = options;
    this.listener = listener;
    layout = model.layout();
    fields = model.fields().size();
    measurer = new Measurer(model, clock, settings, options, listener);
    bench = measurer.bench;
    heartbeat = new Heartbeat(clock, settings);
    forecaster = new Forecaster(bench, clock, settings, listener);
  }

  /** The state of a key that has had no event. */
  public KeyState start() {
    return new KeyState(layout, bench.learner.start());
  }

  /** Applies the next of events that are in time order. */
  public KeyState onEvent(KeyState state, Event event) {
    return onEvent(state, event, true);
  }

  /**
   * Applies an event. Returns the key's state, which is a new one if the key began again.
   *
   * @param inOrder whether nothing earlier can follow; if not, a question may be about the future
   */
  public KeyState onEvent(KeyState state, Event event, boolean inOrder) {
    if (event.action() instanceof Action.Measure) {
      return measure(state, event, inOrder);
    }
    return control(catchUp(state, event), event);
  }

  /** Does what is due at or before {@code time}. Returns false if the key is to be forgotten. */
  public boolean onTime(String name, KeyState key, long time) {
    long expiry = expiry(key);
    for (long due = heartbeat.due(key); due <= Math.min(time, expiry); due = heartbeat.due(key)) {
      flushIfDue(name, key, due);
      tick(name, key);
    }
    flushIfDue(name, key, time);
    if (expiry <= time) {
      finish(name, key);
      return false;
    }
    return true;
  }

  /**
   * Counts a key's silence from the watermark if its events run so far behind that it would
   * otherwise tick, or expire, after each of them.
   */
  public void heardAt(KeyState key, long watermark) {
    long due = Math.min(heartbeat.due(key), expiry(key));
    boolean alreadyBehind = key.lastSeen > key.clock && key.lastSeen < watermark;
    if (due <= watermark || (alreadyBehind && due != NEVER)) {
      key.lastSeen = watermark;
      key.ticks = 0;
    }
  }

  /** When {@link #onTime} next has something to do for this key, or {@link #NEVER}. */
  public long nextDue(KeyState key) {
    long due = Math.min(heartbeat.due(key), expiry(key));
    return key.batchDue == KeyState.NONE ? due : Math.min(due, key.batchDue);
  }

  /** Whether {@link #finish} has anything to report. */
  public boolean unfinished(KeyState key) {
    return key.forecastOwed || key.estimateOwed || key.history > 0 || key.batchDue != KeyState.NONE;
  }

  /** Reports what is left when the input ends. */
  public void finish(String name, KeyState key) {
    measurer.flush(name, key);
    measurer.estimator.settle(name, key, key.clock);
    measurer.smooth(name, key);
    forecaster.settle(name, key);
  }

  private KeyState measure(KeyState state, Event event, boolean inOrder) {
    double[] values = event.values();
    String objection =
        values.length == fields
            ? bench.learner.objection(values)
            : "it has " + values.length + " values, but the model has " + fields + " fields";
    if (objection != null) {
      listener.reject(event, Rejection.Cause.BAD_VALUE, objection);
      return state;
    }
    // A question about the future must not pass for the passing of time.
    boolean question = bench.responses.isQuestion(values);
    boolean ahead = question && !inOrder && isAhead(state, event);
    KeyState key = ahead ? state : catchUp(state, event);
    boolean late =
        event.time() < key.clock
            && (clock.step() == null || clock.steps(key.clock, event.time()) < 0);
    if (late) {
      listener.late();
      if (options.rejectLate()) {
        listener.reject(
            event,
            Rejection.Cause.LATE,
            "it is "
                + (key.clock - event.time())
                + " ms behind its key's clock, and input.late is reject");
        return key;
      }
    }
    if (question && (ahead || !key.started)) {
      measurer.answer(key, event, late);
    } else if (measurer.measure(key, event, Interval.Kind.EVENT, late) && !late) {
      noteLife(key, event);
    }
    return unstarted(key, event);
  }

  private boolean isAhead(KeyState key, Event question) {
    return key.started
        && (key.ticks > 0
            || question.time() > nextDue(key)
            || clock.steps(Math.max(key.clock, key.lastSeen), question.time()) > 1);
  }

  /** So that a key which has only had questions and controls can expire too. */
  private static KeyState unstarted(KeyState key, Event event) {
    if (!key.started) {
      key.lastSeen = event.time();
    }
    return key;
  }

  private void noteLife(KeyState key, Event event) {
    if (event.time() >= key.lastSeen) {
      key.lastSeen = event.time();
      key.ticks = 0;
    }
    if (heartbeat.enabled() || settings.horizon() > 0) {
      bench.remember(key, event.values());
    }
    forecaster.afterEvent(event.key(), key);
  }

  private KeyState catchUp(KeyState key, Event event) {
    boolean forgotten = event.time() > nextDue(key) && !onTime(event.key(), key, event.time() - 1);
    return forgotten ? restart(key) : key;
  }

  private KeyState control(KeyState key, Event event) {
    Action action = event.action();
    if (action instanceof Action.Intervene intervention) {
      measurer.flush(event.key(), key);
      measurer.smooth(event.key(), key);
      bench.learner.intervene(
          key.posterior,
          bench.standIn(key, Double.NaN),
          intervention.shift(),
          intervention.widen());
      key.forecastOwed = key.started && settings.horizon() > 0;
    } else if (action instanceof Action.Mute mute) {
      key.muted = mute.muted();
    } else if (action instanceof Action.Pause pause) {
      key.paused = pause.paused();
    } else if (action instanceof Action.Reset) {
      measurer.smooth(event.key(), key);
      return restart(key);
    } else {
      listener.reject(
          event,
          Rejection.Cause.BAD_VALUE,
          "decide, reward and observe need a job with a bandit section");
    }
    return unstarted(key, event);
  }

  private KeyState restart(KeyState old) {
    KeyState key = start();
    key.timer = old.timer;
    return key;
  }

  private void tick(String name, KeyState key) {
    long time = heartbeat.next(key);
    key.ticks++;
    if (!bench.knowsContext(key)) {
      return;
    }
    boolean zero = settings.gaps() == MonitorSettings.Gaps.ZERO;
    double[] values = bench.standIn(key, zero ? 0 : Double.NaN);
    if (zero && bench.learner.objection(values) == null) {
      measurer.measure(key, Event.of(name, time, values), Interval.Kind.TICK, false);
    } else {
      values = bench.standIn(key, Double.NaN);
      bench.advance(key, time, values);
      Prediction wider = bench.predict(values);
      if (options.intervals()) {
        listener.interval(
            Interval.of(name, time, Interval.Kind.TICK, bench.responses.of(values), wider, false));
      }
    }
    if (heartbeat.alerts(key)
        && options.alerts()
        && !key.muted
        && settings.alerts().sensitivity() > 0) {
      listener.alert(
          new Alert(
              name,
              time,
              Alert.Kind.SILENCE,
              Alert.Direction.DOWN,
              settings.silenceTicks(),
              bench.prediction.mean[0],
              Double.NaN));
    }
  }

  private void flushIfDue(String name, KeyState key, long time) {
    if (key.batchDue <= time) {
      measurer.flush(name, key);
    }
  }

  private long expiry(KeyState key) {
    Span after = options.expireAfter();
    return after == null || key.lastSeen == KeyState.NONE
        ? NEVER
        : after.addTo(key.lastSeen, 1, clock.zone());
  }
}
