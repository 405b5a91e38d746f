package io.driftline.learner.bank;

import io.driftline.family.Outcome;
import io.driftline.family.Prediction;
import io.driftline.learner.Learner;
import io.driftline.learner.glm.GlmStructure;
import io.driftline.learner.glm.KeyTuning;
import java.util.Arrays;

/** Works on one candidate of a {@link Race}: a GLM's state, and then its tuning. */
final class TunedGlm {
  final Learner learner;
  final KeyTuning tuning;
  final int tuningAt;
  final int size;

  private final Prediction prediction;

  TunedGlm(GlmStructure model, int tuningAt, int size) {
    this.tuningAt = tuningAt;
    this.size = size;
    learner = model.newLearner();
    tuning = new KeyTuning(model, tuningAt);
    prediction = new Prediction(0.5, model.responses(), model.signals());
  }

  double[] start() {
    double[] state = Arrays.copyOf(learner.start(), size);
    tuning.start(state);
    return state;
  }

  void advance(double[] state, double steps, double localSteps, double[] values) {
    learner.advance(state, steps, localSteps, values);
    tuning.advance(state, steps, localSteps, values);
  }

  /** If it fails, the state is to be thrown away. */
  Outcome learn(double[] state, double[] values, double trust) {
    tuning.observe(state, values);
    learner.predict(state, values, prediction);
    return learner.update(state, values, trust);
  }

  /** Of the response that was last learnt, as it was predicted. */
  double logDensity() {
    return prediction.logDensity;
  }
}
