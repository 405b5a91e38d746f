package io.driftline.learner.glm;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftline.config.JobFile;
import io.driftline.family.Outcome;
import io.driftline.family.Prediction;
import io.driftline.learner.Learner;
import io.driftline.learner.Model;
import org.ejml.simple.SimpleMatrix;

/** One key of a dynamic GLM, stepped by hand. */
final class Series {
  final Model model;
  final Learner learner;
  final double[] state;
  final Prediction prediction;
  private boolean started;

  Series(Model model) {
    this.model = model;
    learner = model.newLearner();
    state = learner.start();
    prediction = new Prediction(0.95, model.responses(), model.signals());
  }

  /** From the YAML of a response, then of each component, on a daily grid. */
  static Series of(String response, String... components) {
    return new Series(model("step: 1d", "", response, components));
  }

  static Model model(String clock, String more, String response, String... components) {
    return JobFile.parse(
            "clock: {%s}\nmodel:\n  response: %s\n  components: [%s]\n  %s"
                .formatted(clock, response, String.join(", ", components), more))
        .model();
  }

  /** Advances one step, unless this is the first event, then predicts and learns. */
  Prediction step(double... values) {
    if (started) {
      advance(1, values);
    }
    started = true;
    predict(values);
    if (learner.update(state, values, 1) == Outcome.FAILED) {
      throw new AssertionError("the update failed");
    }
    return prediction;
  }

  void advance(double steps, double... values) {
    learner.advance(state, steps, steps, values);
  }

  Prediction predict(double... values) {
    learner.predict(state, values, prediction);
    return prediction;
  }

  double mean(String name) {
    assertThat(model.names()).contains(name);
    return state[model.names().indexOf(name)];
  }

  SimpleMatrix mean() {
    SimpleMatrix mean = new SimpleMatrix(model.names().size(), 1);
    for (int i = 0; i < mean.getNumRows(); i++) {
      mean.set(i, state[i]);
    }
    return mean;
  }

  SimpleMatrix covariance() {
    int k = model.names().size();
    SimpleMatrix covariance = new SimpleMatrix(k, k);
    for (int i = 0; i < k * k; i++) {
      covariance.set(i, state[model.layout().covarianceIndex(i / k, i % k)]);
    }
    return covariance;
  }

  /** Asserts that the entries agree, relative to the largest. */
  static void assertClose(SimpleMatrix actual, SimpleMatrix expected, double tolerance) {
    assertThat(actual.hasUncountable()).isFalse();
    assertThat(actual.minus(expected).elementMaxAbs())
        .as("%s against %s", actual, expected)
        .isLessThanOrEqualTo(tolerance * expected.elementMaxAbs());
  }

  void assertSemiDefinite() {
    SimpleMatrix covariance = covariance();
    assertThat(covariance.hasUncountable() || mean().hasUncountable()).isFalse();
    SimpleMatrix units = SimpleMatrix.identity(covariance.getNumRows());
    for (int i = 0; i < units.getNumRows(); i++) {
      assertThat(covariance.get(i, i)).isNotNegative();
      units.set(i, i, covariance.get(i, i) > 0 ? 1 / Math.sqrt(covariance.get(i, i)) : 0);
    }
    assertThat(units.mult(covariance).mult(units).eig().getEigenvalues())
        .allSatisfy(eigenvalue -> assertThat(eigenvalue.real).isGreaterThan(-1e-12));
  }
}
