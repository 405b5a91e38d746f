package io.driftline.learner.auto;

import io.driftline.family.Prediction;
import io.driftline.learner.Learner;
import io.driftline.learner.Model;

/** A learner and a key's state, one step after a series. */
record Fed(Learner learner, double[] state) {
  static Fed with(Model model, double[] series) {
    Learner learner = model.newLearner();
    double[] state = learner.start();
    for (double y : series) {
      learner.update(state, new double[] {y}, 1);
      learner.advance(state, 1, 1, new double[] {Double.NaN});
    }
    return new Fed(learner, state);
  }

  Prediction predict(double y) {
    Prediction prediction = new Prediction(0.95, 1, 1);
    learner.predict(state, new double[] {y}, prediction);
    return prediction;
  }

  double density(double y) {
    return Math.exp(predict(y).logDensity);
  }
}
