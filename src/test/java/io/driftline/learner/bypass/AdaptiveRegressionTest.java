package io.driftline.learner.bypass;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.driftline.family.Outcome;
import io.driftline.family.Prediction;
import io.driftline.testing.Data;
import io.driftline.testing.OneKey;
import io.driftline.testing.Scores;
import io.driftline.testing.Table;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AdaptiveRegressionTest {
  private static final double[] NILE = Table.read(Data.set("nile_minima.csv")).numbers("level");

  private final Random random = new Random(1);

  private static String model(String type) {
    return "{response: {field: y}, type: " + type + "}";
  }

  private double[] autoregression(int length, double first, double second) {
    double[] y = new double[length];
    for (int t = 2; t < length; t++) {
      y[t] = first * y[t - 1] + second * y[t - 2] + random.nextGaussian();
    }
    return y;
  }

  @Test
  void reachesThePapersFiguresOnTheNileAndBeatsTheBaseline() {
    double[] metres = Arrays.stream(NILE).map(level -> level / 100).toArray();
    Scores ada = Scores.of(model("bypass, lags: 1, adaptive: true"), metres, 10);
    assertThat(ada.rmse()).isLessThan(0.72).isLessThan(Scores.of(model("skf"), metres, 10).rmse());
    assertThat(ada.mad()).isLessThan(0.42);
    assertThat(ada.mae()).isLessThan(0.54);
    assertThat(ada.logLikelihood()).isGreaterThan(-754.2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"bypass", "bypass, adaptive: false", "skf"})
  void isCalibratedInAnyUnitsAndFromAnyOrigin(String type) {
    Scores plain = Scores.of(model(type), NILE, 10);
    assertThat(plain.coverage()).isBetween(0.93, 0.97);
    for (double unit : new double[] {1e-9, 1e9}) {
      double[] moved = Arrays.stream(NILE).map(level -> (level + 1e8) * unit).toArray();
      assertThat(Scores.of(model(type), moved, 10).rmse() / unit)
          .isCloseTo(plain.rmse(), withinPercentage(0.01));
    }
  }

  @Test
  void adaptationFindsAFastDrift() {
    double[] rmse = new double[3];
    String[] types = {"bypass, adaptive: false", "bypass", "skf"};
    for (int i = 0; i < types.length; i++) {
      OneKey key = new OneKey(model(types[i] + ", fields: [x], intercept: false"));
      Random same = new Random(2);
      Scores scores = new Scores();
      double ratio = 2;
      for (int t = 0; t < 2000; t++) {
        ratio += 0.05 * same.nextGaussian();
        double x = 50 + 5 * same.nextGaussian();
        double y = ratio * x + 0.5 * same.nextGaussian();
        Prediction prediction = key.step(y, x);
        if (t >= 500) {
          scores.add(y, prediction);
        }
      }
      rmse[i] = scores.rmse();
      assertThat(key.mean()[0]).isCloseTo(ratio, within(i == 0 ? 0.6 : 0.05));
    }
    // The Kalman filter that knows both variances has an RMSE of 2.61.
    assertThat(rmse[1]).isLessThan(2.8).isLessThan(rmse[0] / 2);
    assertThat(rmse[2]).isLessThan(2.8);
  }

  @Test
  void statesCoefficientsInTheDatasUnits() {
    OneKey key = new OneKey(model("bypass, lags: 1, fields: [x]"));
    double y = 0;
    for (int t = 0; t < 1000; t++) {
      double x = 100 + 10 * random.nextGaussian();
      y = 20 + 0.5 * y - 3 * x + 0.01 * random.nextGaussian();
      key.step(y, x);
    }
    assertThat(key.model.names()).containsExactly("intercept", "lag1", "x");
    assertThat(key.mean()).containsExactly(new double[] {20, 0.5, -3}, within(0.1));
  }

  @Test
  void iteratedForecastsFollowTheAutoregressionAndWiden() {
    OneKey key = new OneKey(model("bypass, lags: 2, adaptive: false, drift-rate: 1e-6"));
    double[] y = autoregression(3000, 1.2, -0.4);
    Arrays.stream(y).forEach(key::step);
    double[] w = key.mean();
    double[] lags = {y[y.length - 1], y[y.length - 2]};
    double[] impulse = {1, 0};
    double sum = 0;
    double firstWidth = 0;
    for (int horizon = 1; horizon <= 10; horizon++) {
      Prediction ahead = key.step(Double.NaN);
      lags = new double[] {w[0] + w[1] * lags[0] + w[2] * lags[1], lags[0]};
      sum += impulse[0] * impulse[0];
      impulse = new double[] {w[1] * impulse[0] + w[2] * impulse[1], impulse[0]};
      double width = ahead.upper[0] - ahead.lower[0];
      firstWidth = horizon == 1 ? width : firstWidth;
      assertThat(ahead.mean[0]).isCloseTo(lags[0], within(1e-9));
      assertThat(width / firstWidth).isCloseTo(Math.sqrt(sum), withinPercentage(1));
    }
    assertThat(key.mean()).containsExactly(w);
  }

  @Test
  void staysCalibratedWhenValuesAreMissing() {
    OneKey key = new OneKey(model("bypass"));
    Scores scores = new Scores();
    for (double y : autoregression(6000, 0.9, 0)) {
      if (random.nextDouble() < 0.3) {
        key.step(Double.NaN);
      } else {
        scores.add(y, key.step(y));
      }
    }
    assertThat(scores.coverage()).isBetween(0.93, 0.965);
  }

  @ParameterizedTest
  @ValueSource(strings = {"bypass", "skf"})
  void recoversFromConstantStretchesSpikesAndGaps(String type) {
    OneKey key = new OneKey(model(type));
    Scores end = new Scores();
    for (int t = 0; t < 7000; t++) {
      double y = t < 3000 ? 0 : t == 4000 ? 1e6 : 50 + random.nextGaussian();
      key.learner.advance(key.state, t == 3500 ? 1e9 : 0, 0, new double[] {y});
      Prediction prediction = key.step(y);
      assertThat(key.outcome).isEqualTo(Outcome.LEARNT);
      assertThat(prediction.upper[0] + prediction.logDensity + key.variance()[0]).isFinite();
      // The baseline chases the spike, and needs much longer to forget it.
      if (t >= (type.equals("skf") ? 6000 : 4010)) {
        end.add(y, prediction);
        assertThat(prediction.upper[0] - prediction.lower[0]).isLessThan(20);
      }
    }
    assertThat(end.rmse()).isLessThan(1.5);
    assertThat(end.coverage()).isBetween(0.92, 0.98);
  }

  @ParameterizedTest
  @ValueSource(doubles = {100, 1e6, 1e150})
  void learnsTheLagAgainAfterASpike(double spike) {
    OneKey key = new OneKey(model("bypass"));
    double[] y = autoregression(1500, 0.9, 0);
    y[500] = spike;
    Scores end = new Scores();
    for (int t = 0; t < y.length; t++) {
      Prediction prediction = key.step(y[t]);
      assertThat(key.outcome).isEqualTo(Outcome.LEARNT);
      if (t >= 1000) {
        end.add(y[t], prediction);
      }
    }
    // The noise has a deviation of 1, and the series one of 2.3.
    assertThat(end.rmse()).isLessThan(1.1);
    assertThat(end.coverage()).isBetween(0.92, 0.98);
  }

  @Test
  void followsInterventionsAndShifts() {
    OneKey key = new OneKey(model("bypass, lags: 0"));
    Arrays.stream(autoregression(300, 0, 0)).forEach(key::step);
    double[] jump = {100};
    double[] before = key.state.clone();
    double expected = key.ask(jump).mean[0];
    assertThat(key.learner.update(key.state, new double[] {1e300}, 1)).isEqualTo(Outcome.FAILED);
    key.learner.update(key.state, jump, 0);
    assertThat(key.state).containsExactly(before);

    key.learner.intervene(key.state, jump, 3, 2);
    assertThat(key.ask(jump).mean[0]).isCloseTo(expected + 3, within(1e-12));
    key.learner.relearn(key.state, jump);
    key.step(jump);
    assertThat(key.ask(jump).mean[0]).isCloseTo(100, within(2.0));
  }

  @ParameterizedTest
  @ValueSource(strings = {"bypass", "skf"})
  void allThatIsKnownOfAKeyIsInItsState(String type) {
    OneKey steady = new OneKey(model(type + ", lags: 2"));
    double[] moved = steady.learner.start();
    for (int t = 0; t < 100; t++) {
      double[] values = {NILE[t]};
      steady.step(values);
      steady.model.newLearner().advance(moved, t == 0 ? 0 : 1, 1, values);
      steady.model.newLearner().update(moved, values, 1);
    }
    assertThat(moved).containsExactly(steady.state);
  }

  @Test
  void refusesWhatMakesNoSense() {
    assertThatThrownBy(() -> new OneKey(model("bypass, adaptive: false, aggressiveness: 1")))
        .hasMessageContaining("needs adaptive: true");
    assertThatThrownBy(() -> new OneKey(model("skf, epsilon: 1")))
        .hasMessageContaining("unknown key");
    assertThatThrownBy(() -> new OneKey("{type: bypass, response: {fields: [a, b]}}"))
        .hasMessageContaining("use rls or glm");
  }
}
