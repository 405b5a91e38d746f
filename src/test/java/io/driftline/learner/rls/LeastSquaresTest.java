package io.driftline.learner.rls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.driftline.config.JobFileException;
import io.driftline.family.Outcome;
import io.driftline.family.Prediction;
import io.driftline.testing.OneKey;
import io.driftline.testing.Scores;
import java.util.Arrays;
import java.util.Random;
import org.apache.commons.statistics.distribution.TDistribution;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LeastSquaresTest {
  private final Random random = new Random(1);

  private static OneKey rls(String more) {
    return new OneKey("{type: rls, response: {field: y}, fields: [a, b], " + more + "}");
  }

  /** y = 2a − b + 7 + noise, then a and b. */
  private double[] row(double centre, double spread) {
    double a = centre + spread * random.nextGaussian();
    double b = -0.6 * centre + spread * random.nextGaussian();
    return new double[] {2 * a - b + 7 + random.nextGaussian(), a, b};
  }

  /** Weighted ridge regression by EJML's QR, with the penalty as two more rows. */
  private static double[] batch(double[][] rows, boolean intercept, double lambda, double ridge) {
    int first = intercept ? 1 : 0;
    // A free intercept allows any origin, and one among the data keeps the oracle accurate.
    double[] origin = intercept ? rows[0] : new double[3];
    SimpleMatrix x = new SimpleMatrix(rows.length + 2, first + 2);
    SimpleMatrix y = new SimpleMatrix(rows.length + 2, 1);
    for (int t = 0; t < rows.length; t++) {
      double root = Math.sqrt(Math.pow(lambda, rows.length - 1 - t));
      x.set(t, 0, root);
      x.set(t, first, root * (rows[t][1] - origin[1]));
      x.set(t, first + 1, root * (rows[t][2] - origin[2]));
      y.set(t, root * (rows[t][0] - origin[0]));
    }
    for (int i = 0; i < 2; i++) {
      x.set(rows.length + i, first + i, Math.sqrt(ridge * Math.pow(lambda, rows.length - 1)));
    }
    double[] fit = x.solve(y).getDDRM().getData();
    if (intercept) {
      fit[0] += origin[0] - fit[1] * origin[1] - fit[2] * origin[2];
    }
    return fit;
  }

  @ParameterizedTest
  @CsvSource({
    "true, 1, 1e-6, 5, 1",
    "true, 0.95, 1e-6, 5, 1",
    "true, 1, 1e-6, 1e6, 1",
    "true, 0.98, 1e-6, 1e6, 1",
    "true, 1, 1e-6, 1e6, 1e5",
    "true, 1, 10, 5, 1",
    "true, 0.9, 10, 5, 0.1",
    "false, 1, 1e-6, 0, 1",
    "false, 0.95, 3, 5, 1",
    "false, 1, 1e-6, 1e6, 1",
    "false, 0.98, 1e-6, 1e6, 1"
  })
  void equalsBatchWeightedRidgeRegression(
      boolean intercept, double lambda, double ridge, double centre, double spread) {
    OneKey key = rls("intercept: " + intercept + ", forgetting: " + lambda + ", ridge: " + ridge);
    double[][] rows = new double[2000][];
    for (int t = 1; t <= rows.length; t++) {
      rows[t - 1] = row(centre, spread);
      key.step(rows[t - 1]);
      if (t == 10 || t == 50 || t % 500 == 0) {
        double[] expected = batch(Arrays.copyOf(rows, t), intercept, lambda, ridge);
        for (int i = 0; i < expected.length; i++) {
          assertThat(key.mean()[i])
              .as("coefficient %d after %d rows", i, t)
              .isCloseTo(expected[i], within(1e-6 * Math.max(1, Math.abs(expected[i]))));
        }
      }
    }
  }

  @Test
  void givesTheClassicalStandardErrorsAndPredictionInterval() {
    OneKey key = rls("ridge: 1e-12");
    int n = 25;
    SimpleMatrix x = new SimpleMatrix(n, 3);
    SimpleMatrix y = new SimpleMatrix(n, 1);
    for (int t = 0; t < n; t++) {
      double[] row = row(5, 1);
      key.step(row);
      x.setRow(t, 0, 1, row[1], row[2]);
      y.set(t, row[0]);
    }
    SimpleMatrix inverse = x.transpose().mult(x).invert();
    double noise = Math.pow(y.minus(x.mult(x.solve(y))).normF(), 2) / (n - 3);
    SimpleMatrix at = new SimpleMatrix(new double[] {1, 8, 0});
    double reach =
        TDistribution.of(n - 3).inverseCumulativeProbability(0.975)
            * Math.sqrt(noise * (1 + at.dot(inverse.mult(at))));

    assertThat(key.model.names()).containsExactly("intercept", "a", "b");
    assertThat(key.variance())
        .containsExactly(inverse.diag().scale(noise).getDDRM().getData(), within(1e-8));
    assertThat(key.ask(Double.NaN, 8, 0).upper[0])
        .isCloseTo(at.dot(x.solve(y)) + reach, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 0.95})
  void intervalsCoverWhatTheyClaim(double lambda) {
    OneKey key = rls("forgetting: " + lambda);
    Scores scores = new Scores();
    for (int t = 0; t < 10_000; t++) {
      double[] row = row(1e6, 1);
      scores.add(row[0], key.step(row));
    }
    assertThat(scores.coverage()).isBetween(0.94, 0.965);
  }

  @Test
  void severalOutputsEqualSeparateFits() {
    OneKey both =
        new OneKey("{type: rls, response: {fields: [y, z]}, fields: [a, b], forgetting: 0.99}");
    OneKey first = rls("forgetting: 0.99");
    OneKey second = rls("forgetting: 0.99");
    for (int t = 0; t < 100; t++) {
      double[] row = row(5, 1);
      double z = row[1] * row[2];
      Prediction joint = both.step(row[0], z, row[1], row[2]);
      assertThat(joint.upper)
          .containsExactly(first.step(row).upper[0], second.step(z, row[1], row[2]).upper[0]);
    }
    assertThat(both.mean()).startsWith(first.mean()).endsWith(second.mean());
    assertThat(both.model.names()).startsWith("y.intercept", "y.a", "y.b", "z.intercept");
    assertThat(both.learner.objection(new double[] {1, Double.NaN, 0, 0})).contains("'z' is empty");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void idleInputsDoNotWindUp(boolean intercept) {
    OneKey key = rls("forgetting: 0.9, intercept: " + intercept);
    for (int t = 0; t < 50_000; t++) {
      double[] row =
          t < 100 || t >= 49_900 ? row(0, 10) : new double[] {7 + random.nextGaussian(), 0, 0};
      row[0] -= intercept ? 0 : 7;
      key.step(row);
      assertThat(key.outcome).isEqualTo(Outcome.LEARNT);
      if (t == 49_899) {
        assertThat(Arrays.stream(key.variance()).max().orElseThrow()).isLessThan(1e7);
        assertThat(key.mean()[intercept ? 1 : 0]).isCloseTo(2, within(0.3));
      }
    }
    assertThat(key.mean()[intercept ? 1 : 0]).isCloseTo(2, within(0.1));
  }

  @Test
  void advancingComposesAndSurvivesAnyGap() {
    OneKey key = rls("forgetting: 0.9");
    for (int t = 0; t < 50; t++) {
      key.step(row(5, 1));
    }
    double[] twice = key.state.clone();
    key.learner.advance(twice, 3, 3, row(5, 1));
    key.learner.advance(twice, 4.5, 4.5, row(5, 1));
    key.learner.advance(key.state, 7.5, 7.5, row(5, 1));
    assertThat(twice).containsExactly(key.state, within(1e-12));

    key.learner.advance(key.state, 1e12, 1e12, row(5, 1));
    assertThat(key.step(row(5, 1)).upper[0]).isFinite();
    assertThat(key.outcome).isEqualTo(Outcome.LEARNT);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void followsInterventionsAndShifts(boolean intercept) {
    OneKey key = rls("intercept: " + intercept);
    for (int t = 0; t < 500; t++) {
      key.step(row(50, 1));
    }
    double[] at = {1000, 50, -30};
    Prediction before = key.ask(at);
    key.learner.intervene(key.state, at, 3, 4);
    assertThat(key.ask(at).mean[0]).isCloseTo(before.mean[0] + 3, within(1e-9));
    assertThat(key.ask(at).signalVariance[0])
        .isCloseTo(4 * before.signalVariance[0], withinPercentage(1e-6));

    key.learner.relearn(key.state, at);
    key.step(at);
    assertThat(key.ask(at).mean[0]).isCloseTo(1000, within(15.0));
  }

  @Test
  void anOverflowingOrUntrustedEventChangesNothing() {
    OneKey key = rls("ridge: 1");
    key.step(row(5, 1));
    double[] before = key.state.clone();
    assertThat(key.learner.update(key.state, new double[] {1e300, 1, 1}, 1))
        .isEqualTo(Outcome.FAILED);
    assertThat(key.learner.update(key.state, new double[] {1, 1e300, 1}, 1))
        .isEqualTo(Outcome.FAILED);
    key.learner.update(key.state, row(5, 1), 0);
    assertThat(key.state).containsExactly(before);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "response: {field: y}, forgetting: 0 | model.forgetting: expected a number above 0",
        "response: {field: y}, ridge: 0 | model.ridge",
        "response: {field: y, family: poisson} | use glm or auto",
        "response: {field: y}, fields: [y] | already a response",
        "response: {field: y}, intercept: false | nothing to fit",
        "fields: [a] | model.response: expected the field to predict"
      })
  void refusesWhatMakesNoSense(String keys, String message) {
    assertThatThrownBy(() -> new OneKey("{type: rls, " + keys + "}"))
        .isInstanceOf(JobFileException.class)
        .hasMessageContaining(message);
  }
}
