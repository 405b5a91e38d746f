package io.driftline.monitor;

import io.driftline.family.Outcome;
import io.driftline.family.Prediction;
import io.driftline.learner.Clock;
import io.driftline.learner.Event;
import io.driftline.learner.KeyState;
import io.driftline.learner.Model;
import io.driftline.learner.Rejection;
import io.driftline.learner.Smoother;
import org.jspecify.annotations.Nullable;

/** One step of one key: advance, predict, judge, update, report. */
final class Measurer {
  final Workbench bench;
  final Estimator estimator;
  private final Detector detector;
  private final @Nullable Hindsight hindsight;
  private final TrackerOptions options;
  private final Listener listener;
  private final boolean judges;
  private final boolean countsEvents;
  private final float[] memory;

  Measurer(
      Model model,
      Clock clock,
      MonitorSettings settings,
      TrackerOptions options,
      Listener listener) {
    this.options = options;
    this.listener = listener;
    bench = new Workbench(model, clock, settings.level());
    estimator = new Estimator(bench.learner, model.names(), clock, options, listener);
    detector = new Detector(settings.alerts(), model);
    memory = detector.start();
    judges = options.alerts() || settings.alerts().adapt();
    countsEvents = clock.step() == null;
    History history = options.history();
    Smoother smoother = history == null ? null : bench.learner.smoother();
    hindsight =
        history == null || smoother == null
            ? null
            : new Hindsight(history, smoother, clock, estimator, listener);
  }

  /** Returns false if the event was rejected, which leaves the key as it was. */
  boolean measure(KeyState key, Event event, Interval.Kind kind, boolean late) {
    double[] values = event.values();
    double[] y = bench.responses.of(values);
    boolean question = bench.responses.isQuestion(values);
    boolean predicts = judges || options.intervals();
    bench.advance(key, event.time(), values);
    Prediction prediction = predicts ? bench.predict(values) : bench.prediction;
    Interval interval =
        options.intervals()
            ? Interval.of(event.key(), event.time(), kind, y, prediction, late)
            : null;
    boolean judged = judges && !question;
    Verdict verdict = judged ? judge(key, y, prediction) : Verdict.ORDINARY;

    if (question || key.paused) {
      pass(key, event);
    } else if (!learn(key, event, verdict)) {
      return false;
    }

    if (interval != null) {
      listener.interval(interval);
    }
    if (predicts && !question) {
      listener.scored(y, prediction);
    }
    if (judged) {
      conclude(key, event, verdict);
    }
    return true;
  }

  /** Answers a question and leaves no trace of it. */
  void answer(KeyState key, Event question, boolean late) {
    if (options.intervals()) {
      double[] values = question.values();
      bench.advance(key, question.time(), values);
      listener.interval(
          Interval.of(
              question.key(),
              question.time(),
              Interval.Kind.EVENT,
              bench.responses.of(values),
              bench.predict(values),
              late));
    }
  }

  /** Learns what waits for its batch to fill. */
  void flush(String name, KeyState key) {
    if (key.batchDue != KeyState.NONE) {
      key.batchDue = KeyState.NONE;
      if (bench.learner.flush(key.posterior) != Outcome.LEARNT) {
        listener.fallback();
      }
      estimator.afterUpdate(name, key, key.clock);
    }
  }

  /** Smooths up to here. The backward pass cannot cross a change that the model did not make. */
  void smooth(String name, KeyState key) {
    if (hindsight != null) {
      hindsight.settle(name, key);
    }
  }

  private Verdict judge(KeyState key, double[] y, Prediction prediction) {
    if (key.memory.length != memory.length) {
      key.memory = detector.start();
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
    if (verdict.relearn()) {
      bench.learner.relearn(bench.posterior, event.values());
    }
    Outcome outcome = bench.learner.update(bench.posterior, event.values(), verdict.trust());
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
          key.clock != Event.NO_TIME && wait > 0 && wait < Tracker.NEVER - Math.max(0, key.clock);
      key.batchDue = timed ? key.clock + wait : Tracker.NEVER;
    }
    return true;
  }

  private void pass(KeyState key, Event event) {
    if (bench.learner.stepwise()) {
      bench.learner.skip(bench.posterior, event.values());
    }
    if (bench.learner.stepwise() || !key.started) {
      bench.commit(key, event.time());
    } else if (countsEvents) {
      key.idleSteps++;
    }
    keepForSmoothing(key, event);
  }

  private void keepForSmoothing(KeyState key, Event event) {
    if (hindsight != null) {
      hindsight.record(key, Math.max(event.time(), key.clock), bench.posterior, event.values());
    }
  }
}
