package io.driftline.testing;

import io.driftline.config.JobFile;
import io.driftline.family.Outcome;
import io.driftline.family.Prediction;
import io.driftline.learner.Learner;
import io.driftline.learner.Model;

/** One key of a model, driven by hand: each event is one step. */
public final class OneKey {
  public final Model model;
  public final Learner learner;
  public final double[] state;
  public Outcome outcome = Outcome.LEARNT;
  private boolean started;

  /** Takes the {@code model} section of a job file. */
  public OneKey(String model) {
    this.model = JobFile.parse("clock: {step: event}\nmodel: " + model).model();
    learner = this.model.newLearner();
    state = learner.start();
  }

  /** Predicts an event, then learns from it unless its response is NaN. */
  public Prediction step(double... values) {
    if (started) {
      learner.advance(state, 1, 1, values);
    }
    started = true;
    Prediction prediction = ask(values);
    if (Double.isNaN(values[0])) {
      learner.skip(state, values);
    } else {
      outcome = learner.update(state, values, 1);
    }
    return prediction;
  }

  /** The 95% prediction from the state as it is. */
  public Prediction ask(double... values) {
    Prediction prediction = new Prediction(0.95, model.responses(), model.signals());
    learner.predict(state, values, prediction);
    return prediction;
  }

  public double[] mean() {
    return estimate()[0];
  }

  public double[] variance() {
    return estimate()[1];
  }

  private double[][] estimate() {
    double[][] estimate = new double[2][model.names().size()];
    learner.estimate(state, estimate[0], estimate[1]);
    return estimate;
  }
}
