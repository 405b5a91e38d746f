package io.driftline.monitor;

import io.driftline.family.Outcome;
import io.driftline.family.Prediction;
import io.driftline.learner.Event;
import io.driftline.learner.KeyState;
import io.driftline.learner.Model;
import io.driftline.learner.Rejection;
import io.driftline.learner.Smoother;
import io.driftline.monitor.alert.Detector;
import io.driftline.monitor.alert.Verdict;
import org.jspecify.annotations.Nullable;

/** What follows the time update on the {@link Workbench}: predict, judge, update and report. */
final class FilterStep {
  final Workbench bench;
  final EstimateReporter estimator;
  private final Detector detector;
  private final @Nullable BackwardPass backwardPass;
  private final TrackerOptions options;
  private final Listener listener;
  private final boolean judges;
  private final float[] memory;

  FilterStep(
      Model model,
      Workbench bench,
      AlertSettings alerts,
      TrackerOptions options,
      Listener listener) {
    this.bench = bench;
    this.options = options;
    this.listener = listener;
    estimator = new EstimateReporter(bench.learner, model.names(), bench.clock, options, listener);
    detector = new Detector(alerts, model);
    memory = detector.start();
    judges = options.alerts() || alerts.adapt();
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
    Verdict verdict = judged ? judge(key, y, bench.prediction) : Verdict.ORDINARY;
    if (!observed || key.paused) {
      pass(key, event, observed);
    } else if (!learn(key, event, verdict)) {
      return false;
    }
    report(event, kind, late);
    if (predicts() && observed) {
      listener.scored(y, bench.prediction);
    }
    if (judged) {
      conclude(key, event, verdict);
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
      listener.interval(Interval.of(event.key(), event.time(), kind, y, bench.prediction, late));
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

  private boolean predicts() {
    return judges || options.intervals();
  }

  private Verdict judge(KeyState key, double[] y, Prediction prediction) {
    if (key.memory.length != memory.length) {
      key.memory = detector.adopt(key.memory);
    }
    System.arraycopy(key.memory, 0, memory, 0, memory.length);
    return detector.judge(memory, y, prediction);
  }

  private void conclude(KeyState key, Event event, Verdict verdict) {
    System.arraycopy(memory, 0, key.memory, 0, memory.length);
    Verdict.Finding finding = verdict.finding();
    if (finding != null && options.alerts() && !key.muted) {
      listener.alert(finding.at(event.key(), event.time()));
    }
  }

  private boolean learn(KeyState key, Event event, Verdict verdict) {
    double[] values = bench.valuesOf(event);
    if (verdict.relearn()) {
      bench.learner.relearn(bench.posterior, values);
    }
    Outcome outcome = bench.learner.update(bench.posterior, values, verdict.trust());
    if (outcome == Outcome.FAILED) {
      listener.reject(
          event, Rejection.Cause.NUMERICAL, "its values are too large to give a finite update");
      return false;
    }
    if (outcome == Outcome.FALLBACK) {
      listener.fallback();
    }
    if (verdict.relearn()) {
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
