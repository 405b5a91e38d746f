package io.driftline.benchmark.kernel;

import io.driftline.family.Prediction;
import io.driftline.learner.Learner;
import io.driftline.learner.Model;

/** One key of a Driftline model. */
final class Stepper {
  private final Learner learner;
  private final double[] state;
  private final Prediction prediction;

  Stepper(Model model) {
    learner = model.newLearner();
    state = learner.start();
    prediction = new Prediction(0.95, model.responses(), model.signals());
  }

  /** Advances, predicts if asked, and learns; returns the upper end of the last interval. */
  double step(double[] values, boolean interval) {
    learner.advance(state, 1, 1, values);
    if (interval) {
      learner.predict(state, values, prediction);
    }
    learner.update(state, values, 1);
    return prediction.upper[0];
  }
}
