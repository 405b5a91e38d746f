package io.driftline.monitor;

import io.driftline.family.Outcome;
import io.driftline.learner.Event;
import io.driftline.learner.KeyState;
import io.driftline.learner.Model;
import io.driftline.learner.Rejection;
import io.driftline.learner.Smoother;
import io.driftline.monitor.alert.AlertRules;
import io.driftline.monitor.alert.Judge;
import io.driftline.monitor.alert.Verdict;
import io.driftline.monitor.incident.IncidentLog;
import org.jspecify.annotations.Nullable;

/** What follows the time update on the {@link Workbench}: predict, judge, update and report. */
final class FilterStep {
  final Workbench bench;
  final EstimateReporter estimator;
  final IncidentLog incidents;
  final AlertRules rules;
  private final Model model;
  private final Judge judge;
  private final @Nullable BackwardPass backwardPass;
  private final TrackerOptions options;
  private final Listener listener;
  private final boolean adapts;
  private final boolean judges;
  private final float[] memory;

  FilterStep(
      Model model,
      Workbench bench,
      MonitorSettings settings,
      TrackerOptions options,
      Listener listener) {
    this.model = model;
    this.bench = bench;
    this.options = options;
    this.listener = listener;
    estimator = new EstimateReporter(bench.learner, model.names(), bench.clock, options, listener);
    incidents = new IncidentLog(listener);
    rules = new AlertRules(settings.alerts());
    judge = new Judge(settings, bench.clock, model, options.alerts() ? rules : null);
    memory = judge.start();
    adapts = settings.alerts().adapt();
    judges = options.alerts() || adapts;
    History history = options.history();
    Smoother smoother = history == null ? null : bench.learner.smoother();
    backwardPass =
        history == null || smoother == null
            ? null
            : new BackwardPass(history, smoother, bench, estimator, listener);
  }

  void predict(Event event) {
    if (predicts()) {
      bench.predict(bench.valuesOf(event));
    }
  }

  /** Returns false if the event was rejected, which leaves the key as it was. */
  boolean update(KeyState key, Event event, Interval.Kind kind, boolean late) {
    double[] y = bench.responses.of(event.values());
    boolean observed = !bench.responses.areMissing(event.values());
    boolean judged = judges && observed;
    if (judged) {
      weigh(key, y);
    }
    if (!observed || key.paused) {
      pass(key, event, observed);
    } else if (!learn(key, event)) {
      return false;
    }
    report(event, kind, late);
    if (predicts() && observed) {
      listener.scored(y, bench.prediction);
    }
    if (judged) {
      conclude(key, event, late);
    }
    return true;
  }

  /** Reports a question's interval. One that is in its turn gets a smoothed estimate too. */
  void answer(KeyState key, Event question, boolean late, boolean inTurn) {
    report(question, Interval.Kind.EVENT, late);
    if (backwardPass != null && inTurn && question.time() >= key.times.clock()) {
      backwardPass.record(key, question);
    }
  }

  /** Reports the last prediction as this event's interval. */
  void report(Event event, Interval.Kind kind, boolean late) {
    if (options.intervals()) {
      double[] y = bench.responses.of(event.values());
      listener.interval(
          Interval.of(
              event.key(),
              event.time(),
              kind,
              y,
              bench.prediction,
              late,
              model.armOf(event.values())));
    }
  }

  /** Learns what waits for its batch to fill. */
  void flush(String name, KeyState key) {
    if (key.batchDue != KeyState.NONE) {
      key.batchDue = KeyState.NONE;
      if (bench.learner.flush(key.posterior) != Outcome.LEARNT) {
        listener.fallback();
      }
      estimator.afterUpdate(name, key, key.times.clock());
    }
  }

  /** Smooths up to here. The backward pass cannot cross a change that the model did not make. */
  void smooth(String name, KeyState key) {
    if (backwardPass != null) {
      backwardPass.settle(name, key);
    }
  }

  /** The user has announced a change, so it is no news. */
  void expectChange(KeyState key, Event event) {
    key.memory = judge.forgetLevel(key.memory);
    incidents.explained(event.key(), key, event.time());
  }

  private boolean predicts() {
    return judges || options.intervals();
  }

  /** On a copy of the key's memory, which a rejected event must leave as it was. */
  private void weigh(KeyState key, double[] y) {
    if (!judge.fits(key.memory)) {
      key.memory = judge.adopt(key.memory);
    }
    System.arraycopy(key.memory, 0, memory, 0, memory.length);
    judge.weigh(memory, y, bench.prediction);
  }

  private void conclude(KeyState key, Event event, boolean late) {
    System.arraycopy(memory, 0, key.memory, 0, memory.length);
    // A late event says nothing of whether an incident is still going on.
    if (options.alerts() && !(late && key.valueIncident != null)) {
      Verdict verdict = judge.watch(key.memory, event.key(), event.time(), key.muted);
      incidents.judged(event.key(), key, event.time(), verdict);
    }
  }

  private boolean learn(KeyState key, Event event) {
    boolean relearn = adapts && judge.relearn();
    double[] values = bench.valuesOf(event);
    if (relearn) {
      bench.learner.relearn(bench.posterior, values);
    }
    Outcome outcome = bench.learner.update(bench.posterior, values, adapts ? judge.trust() : 1);
    if (outcome == Outcome.FAILED) {
      listener.reject(
          event, Rejection.Cause.NUMERICAL, "its values are too large to give a finite update");
      return false;
    }
    if (outcome == Outcome.FALLBACK) {
      listener.fallback();
    }
    if (relearn) {
      smooth(event.key(), key);
    }
    bench.commit(key, event.time());
    keepForSmoothing(key, event);
    if (outcome != Outcome.DEFERRED) {
      key.batchDue = KeyState.NONE;
      estimator.afterUpdate(event.key(), key, event.time());
    } else if (key.batchDue == KeyState.NONE) {
      long wait = bench.learner.maxWait();
      boolean timed =
          key.times.clock() != Event.NO_TIME
              && wait > 0
              && wait < Tracker.NEVER - Math.max(0, key.times.clock());
      key.batchDue = timed ? key.times.clock() + wait : Tracker.NEVER;
    }
    return true;
  }

  private void pass(KeyState key, Event event, boolean observed) {
    if (bench.learner.stepwise()) {
      bench.learner.skip(bench.posterior, bench.valuesOf(event));
    }
    if (bench.learner.stepwise() || !key.times.started()) {
      // With no step to bound it, an empty response's time could make the next events late.
      boolean timely = observed || options.inOrder() || bench.clock.step() != null;
      bench.commit(key, timely ? event.time() : key.times.clock());
    } else {
      bench.timeline.passedOver(key.times);
    }
    keepForSmoothing(key, event);
  }

  private void keepForSmoothing(KeyState key, Event event) {
    if (backwardPass != null) {
      backwardPass.record(key, event);
    }
  }
}
