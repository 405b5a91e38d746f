package io.driftline.learner.glm;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftline.family.Outcome;
import io.driftline.family.Prediction;
import io.driftline.learner.Learner;
import io.driftline.learner.Model;
import io.driftline.learner.Smoother;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The learner alone against peer programs. */
class ReferenceTest {
  @ParameterizedTest
  @MethodSource("io.driftline.learner.glm.ReferenceCase#all")
  void matchesThePeer(ReferenceCase reference) {
    Model model = reference.job().model();
    Learner learner = model.newLearner();
    double[][] rows = reference.rows(model);
    double[][] states = new double[rows.length][];
    ReferenceCase.Results results = new ReferenceCase.Results();
    double[] state = learner.start();
    for (int row = 0; row < rows.length; row++) {
      learner.advance(state, Math.min(row, 1), Math.min(row, 1), rows[row]);
      predict(model, learner, state, rows[row], results, row);
      if (!Double.isNaN(rows[row][0])) {
        assertThat(learner.update(state, rows[row], 1)).isEqualTo(Outcome.LEARNT);
      }
      states[row] = state.clone();
      estimate(reference, model, learner, state, results, "", row);
    }

    double[] question = new double[model.fields().size()];
    Arrays.fill(question, Double.NaN);
    for (int horizon = 1; horizon <= 12; horizon++) {
      double[] ahead = state.clone();
      learner.advance(ahead, horizon, horizon, question);
      predict(model, learner, ahead, question, results, rows.length + horizon - 1);
    }

    Smoother smoother = learner.smoother();
    for (int row = rows.length - 1; row >= 0; row--) {
      if (row + 1 < rows.length) {
        smoother.smooth(states[row], 1, 1, rows[row + 1], states[row + 1]);
      }
      estimate(reference, model, learner, states[row], results, "s", row);
    }
    reference.check(results);
  }

  private static void predict(
      Model model,
      Learner learner,
      double[] state,
      double[] values,
      ReferenceCase.Results results,
      int row) {
    Prediction prediction = new Prediction(0.95, model.responses(), model.signals());
    learner.predict(state, values, prediction);
    results.put("f", row, prediction.signalMean);
    results.put("q", row, prediction.signalVariance);
    results.put("pred_mean", row, prediction.mean);
    results.put("lo95", row, prediction.lower);
    results.put("hi95", row, prediction.upper);
    results.put("log_density", row, prediction.logDensity);
  }

  private static void estimate(
      ReferenceCase reference,
      Model model,
      Learner learner,
      double[] state,
      ReferenceCase.Results results,
      String prefix,
      int row) {
    double[] mean = new double[model.names().size()];
    double[] variance = new double[mean.length];
    learner.estimate(state, mean, variance);
    results.put(prefix + "m", row, reference.inPeerOrder(model.names(), mean));
    results.put(prefix + "c", row, reference.inPeerOrder(model.names(), variance));
  }
}
