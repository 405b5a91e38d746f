package io.driftline.learner.glm;

import static io.driftline.learner.glm.Series.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.driftline.component.Input;
import io.driftline.component.Term;
import io.driftline.family.Families;
import io.driftline.family.Outcome;
import io.driftline.family.Prediction;
import io.driftline.family.Update;
import io.driftline.learner.DynamicGlm;
import io.driftline.learner.Layout;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Random;
import org.apache.flink.util.InstantiationUtil;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DynamicGlmTest {
  private static final double MISSING = Double.NaN;
  private static final String GAUSSIAN = "{field: y, variance: 1}";
  private static final String FIXED = "noise: 0, prior: {mean: 0, variance: 1}}";

  @ParameterizedTest
  @CsvSource({"poisson, moments", "poisson, laplace", "bernoulli, moments", "bernoulli, taylor"})
  void withoutDriftItApproachesTheOfflineFit(String family, String update) {
    Series series =
        new Series(
            Series.model(
                "step: event",
                "update: " + update,
                "{field: y, family: " + family + "}",
                "{type: trend, " + FIXED,
                "{type: regression, fields: [x], " + FIXED));
    boolean counts = family.equals("poisson");
    Random random = new Random(1);
    double[][] rows = new double[20_000][2];
    for (double[] row : rows) {
      row[1] = random.nextGaussian();
      double mean = mean(counts, 0.3 - 0.6 * row[1]);
      row[0] = counts ? poisson(random, mean) : random.nextDouble() < mean ? 1 : 0;
      series.step(row);
    }
    SimpleMatrix fit = new SimpleMatrix(2, 1);
    SimpleMatrix information = SimpleMatrix.identity(2);
    for (int iteration = 0; iteration < 8; iteration++) {
      information = new SimpleMatrix(2, 2);
      SimpleMatrix score = new SimpleMatrix(2, 1);
      for (double[] row : rows) {
        SimpleMatrix x = new SimpleMatrix(2, 1, true, 1, row[1]);
        double mean = mean(counts, x.dot(fit));
        information = information.plus(counts ? mean : mean * (1 - mean), x.mult(x.transpose()));
        score = score.plus(row[0] - mean, x);
      }
      fit = fit.plus(information.solve(score));
    }
    SimpleMatrix error = series.mean().minus(fit);
    assertThat(Math.sqrt(error.dot(information.mult(error)))).as("standard errors").isLessThan(0.3);
    assertClose(series.covariance(), information.invert(), 0.02);
  }

  @Test
  void severalResponsesAreLinearisedTogetherAsInThePaper() {
    Series series =
        new Series(
            DynamicGlm.builder()
                .update(Update.TAYLOR)
                .response("bought", Families.bernoulli())
                .response("time", Families.gaussian(4))
                .response("clicks", Families.poisson())
                .add(Term.trend(1).priorMean(0.5).priorVariance(1).shared())
                .add(
                    Term.regression("x")
                        .priorVariance(1)
                        .feedsFrom("bought", List.of(Input.number("x")))
                        .feedsFrom("time", List.of(Input.number("z"))))
                .build());
    series.step(1, 3, MISSING, 2, -1);
    double p = mean(false, 0.5);
    SimpleMatrix x = new SimpleMatrix(2, 2, true, 1., 1, 2, -1);
    SimpleMatrix weights = SimpleMatrix.diag(p * (1 - p), 0.25);
    SimpleMatrix c = SimpleMatrix.identity(2).plus(x.mult(weights).mult(x.transpose())).invert();
    SimpleMatrix score = x.mult(new SimpleMatrix(2, 1, true, 1 - p, 2.5 / 4));
    assertClose(series.covariance(), c, 1e-12);
    assertClose(series.mean(), new SimpleMatrix(2, 1, true, 0.5, 0).plus(c.mult(score)), 1e-12);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[{field: a, variance: 1}, {field: b, variance: 1}]",
        "{fields: [a, b], family: gaussian, variance: 1}"
      })
  void aSharedLevelMakesTheDensityJoint(String response) {
    Series series = Series.of(response, "{type: trend, shared: true, " + FIXED);
    Prediction prediction = series.step(1, 3);
    // The covariance is [[2, 1], [1, 2]], although that of the signal is singular.
    double distance = (2 * 1 - 2 * 3 + 2 * 9) / 3.0;
    double expected = -Math.log(2 * Math.PI * Math.sqrt(3)) - distance / 2;
    assertThat(prediction.logDensity).isCloseTo(expected, within(1e-12));
    assertThat(prediction.mean).containsExactly(0, 0);
    assertThat(series.mean("level")).isCloseTo(4.0 / 3, within(1e-12));
    assertThat(series.covariance().get(0)).isCloseTo(1.0 / 3, within(1e-12));
  }

  @Test
  void separateResponsesLearnTheirOwnVariancesAsIfAlone() {
    String trend = "{type: trend, order: 2, discount: 0.95}";
    Series both = Series.of("[{field: a}, {field: b}]", trend);
    Series alone = Series.of("{field: b}", trend);
    Random random = new Random(2);
    for (int t = 0; t < 50; t++) {
      double b = 1e4 * random.nextGaussian();
      assertThat(both.step(random.nextGaussian(), b).upper[1] / alone.step(b).upper[0])
          .isCloseTo(1, within(1e-6));
    }
    assertThat(both.model.names()).containsExactly("a.level", "a.slope", "b.level", "b.slope");
  }

  @Test
  void exposureOffsetWeightAndTrustEnterTheLikelihood() {
    String response = "{field: y, family: poisson, exposure: e, offset: o, weight: w}";
    Series series =
        new Series(Series.model("step: 1d", "update: taylor", response, "{type: trend, " + FIXED));
    series.learner.update(series.state, new double[] {9, 2, Math.log(3), 4}, 0.5);
    assertThat(series.covariance().get(0)).isCloseTo(1.0 / (1 + 2 * 6), within(1e-12));
    assertThat(series.mean("level")).isCloseTo(2.0 * (9 - 6) / 13, within(1e-12));

    double[] before = series.state.clone();
    series.learner.update(series.state, new double[] {9, 2, 0, 0}, 1);
    series.learner.update(series.state, new double[] {9, 2, 0, 1}, 0);
    assertThat(series.state).isEqualTo(before);
    assertThat(series.learner.objection(new double[] {9, 0, 0, 1})).contains("exposure");
    assertThat(series.learner.objection(new double[] {9, 1, 0, -1})).contains("weight");
    assertThat(series.learner.objection(new double[] {9, 1, MISSING, 1})).contains("'o'");
    assertThat(series.learner.objection(new double[] {-1, 1, 0, 1})).isNotNull();
    assertThat(series.learner.objection(new double[] {MISSING, 1, 0, 1})).isNull();
  }

  @Test
  void aCategoryHasACoefficientForEachLevelButItsBaseline() {
    Series series =
        Series.of(
            GAUSSIAN,
            "{type: trend, noise: 0}",
            "{type: regression, fields: [{field: day, levels: [Mon, Tue, Wed], baseline: Tue}, x]}");
    assertThat(series.model.names()).containsExactly("level", "day=Mon", "day=Wed", "x");
    series.step(11, 0, 0);
    series.step(10, 1, 0);
    series.step(17, 2, 0);
    series.step(15, 1, 1);
    assertClose(series.mean(), new SimpleMatrix(4, 1, true, 10., 1, 7, 5), 1e-5);
  }

  @Test
  void aBatchIsTheExactOneStepUpdate() {
    Series series =
        new Series(
            Series.model(
                "step: event",
                "batch: {size: 4, max-wait: 5s}",
                "{field: y, family: bernoulli}",
                "{type: regression, fields: [a, b], prior: {mean: [0.2, -0.4], variance: 10}}"));
    assertThat(series.learner.maxWait()).isEqualTo(5000);
    Random random = new Random(3);
    for (int size : new int[] {4, 3}) {
      SimpleMatrix start = series.mean();
      SimpleMatrix information = series.covariance().invert();
      SimpleMatrix score = new SimpleMatrix(2, 1);
      for (int i = 0; i < size; i++) {
        double[] row = {i % 2, random.nextGaussian(), random.nextGaussian()};
        SimpleMatrix x = new SimpleMatrix(2, 1, true, row[1], row[2]);
        double p = mean(false, x.dot(start));
        information = information.plus(p * (1 - p), x.mult(x.transpose()));
        score = score.plus(row[0] - p, x);
        assertThat(series.learner.update(series.state, new double[] {1, 1e200, 0}, 1))
            .isEqualTo(Outcome.FAILED);
        assertThat(series.learner.update(series.state, row, 1))
            .isEqualTo(i == 3 ? Outcome.LEARNT : Outcome.DEFERRED);
      }
      assertThat(series.learner.flush(series.state)).isEqualTo(Outcome.LEARNT);
      assertClose(series.covariance(), information.invert(), 1e-10);
      assertClose(series.mean(), start.plus(information.solve(score)), 1e-10);
    }
  }

  @Test
  void lagsAreLearntAndForecastsWidenAsAnAutoregressionDoes() {
    Series series = Series.of(GAUSSIAN, "{type: lags, lags: 2}");
    Random random = new Random(4);
    double last = 0;
    double before = 0;
    for (int t = 0; t < 20_000; t++) {
      double y = 0.5 * last + 0.3 * before + random.nextGaussian();
      series.step(y);
      before = last;
      last = y;
    }
    double a = series.mean("y.lag1");
    double b = series.mean("y.lag2");
    assertThat(new double[] {a, b}).containsExactly(new double[] {0.5, 0.3}, within(0.02));
    series.learner.skip(series.state, new double[] {MISSING});
    series.learner.skip(series.state, new double[] {MISSING});
    Prediction third = series.predict(MISSING);
    double first = a * last + b * before;
    assertThat(third.mean[0]).isCloseTo(a * (a * first + b * last) + b * first, within(1e-12));
    assertThat(third.signalVariance[0]).isCloseTo(a * a + Math.pow(a * a + b, 2), within(2e-3));
  }

  @ParameterizedTest
  @ValueSource(strings = {"{type: trend, noise: 0}", "{type: regression, fields: [x]}"})
  void itTakesInterventionsAndRelearns(String component) {
    Series series = Series.of(GAUSSIAN, component, "{type: seasonal, period: 4, noise: 0}");
    for (int t = 0; t < 400; t++) {
      series.step(10, 2);
    }
    double variance = series.predict(MISSING, 2).signalVariance[0];
    series.learner.intervene(series.state, new double[] {MISSING, 2}, 0, 3);
    assertThat(series.predict(MISSING, 2).signalVariance[0]).isCloseTo(3 * variance, within(1e-12));
    series.learner.intervene(series.state, new double[] {MISSING, 2}, 5, 1);
    assertThat(series.predict(MISSING, 2).mean[0]).isCloseTo(15, within(1e-6));

    series.learner.relearn(series.state, new double[] {50, 2});
    for (int t = 0; t < 8; t++) {
      series.step(50, 2);
    }
    assertThat(series.step(50, 2).mean[0]).isCloseTo(50, within(1.0));
  }

  @Test
  void armsKeepTheirCoefficientsWhenOthersComeAndGo() {
    Series before = new Series(withArms("a", "b"));
    before.step(3, 2, 1);
    assertThat(before.model.names()).containsExactly("level", "x[a]", "x[b]");
    assertClose(before.mean(), new SimpleMatrix(3, 1, true, 0.5, 0, 1), 1e-12);

    DynamicGlm model = withArms("b", "c");
    Series after = new Series(model);
    double[] state = model.layout().migrate(before.model.layout(), before.state, after.state);
    DesignMatrix b = model.structure().newDesign();
    DesignMatrix c = model.structure().newDesign();
    b.fill(state, new double[] {MISSING, 2, 0});
    c.fill(state, new double[] {MISSING, 2, 1});
    assertThat(b.column(0).signal(state)).isCloseTo(2.5, within(1e-12));
    assertThat(c.column(0).signal(state)).isCloseTo(0.5, within(1e-12));
    assertThat(b.covariance(state, b.column(0), c.column(0))).isCloseTo(1.0 / 6, within(1e-12));
  }

  @Test
  void tuningKeepsTheLayoutAndMeaningChangesIt() {
    Layout weekly = Series.of(GAUSSIAN, "{type: seasonal, period: 7, noise: 1}").model.layout();
    assertThat(Series.of(GAUSSIAN, "{type: seasonal, period: 7, discount: 0.9}").model.layout())
        .isEqualTo(weekly);
    assertThat(Series.of(GAUSSIAN, "{type: seasonal, period: 7.5}").model.layout())
        .isNotEqualTo(weekly);
    assertThat(weekly.size()).isEqualTo(6 + 21 + 1);
  }

  @Test
  void smoothingALearntVarianceUsesItsLastEstimate() {
    Series series =
        Series.of(
            "{field: y, variance: learn, variance-estimate: 1, variance-discount: 1}",
            "{type: trend, " + FIXED);
    series.step(1);
    double[] first = series.state.clone();
    series.step(30);
    series.learner.smoother().smooth(first, 1, 1, new double[] {30}, series.state);
    assertThat(first)
        .as("a static level is the same at all times")
        .containsExactly(series.state, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"gaussian, variance: 1", "gaussian", "poisson", "bernoulli"})
  void aScalarUpdateAllocatesNothing(String family) {
    Series series =
        Series.of(
            "{field: y, family: " + family + "}",
            "{type: trend, order: 2, discount: 0.99}",
            "{type: seasonal, period: 7, noise: 1e-4}",
            "{type: regression, fields: [x]}");
    com.sun.management.ThreadMXBean threads =
        (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    double[] values = new double[2];
    long start = 0;
    for (int t = -1000; t < 10_000; t++) {
      start = t == 0 ? threads.getCurrentThreadAllocatedBytes() : start;
      values[0] = t & 1;
      values[1] = t % 5;
      series.advance(1 + (t & 2), values);
      series.learner.update(series.state, values, 1);
    }
    assertThat(threads.getCurrentThreadAllocatedBytes() - start).isLessThan(10_000);
  }

  @Test
  void aModelSurvivesSerialisation() throws IOException, ClassNotFoundException {
    Series series =
        Series.of(
            "[{field: a}, {field: b, family: poisson, exposure: x}]",
            "{type: trend, order: 2, discount: [0.9]}",
            "{type: lags}",
            "{type: linear, transition: 0.5, design: x}",
            "{type: regression, fields: {a: [x], b: [z]}}");
    Series copy = new Series(InstantiationUtil.clone(series.model));
    for (int t = 0; t < 5; t++) {
      series.step(t, 2 * t, 1.5, -t);
      copy.step(t, 2 * t, 1.5, -t);
    }
    assertThat(copy.state).isEqualTo(series.state);
  }

  private static DynamicGlm withArms(String... arms) {
    return DynamicGlm.builder()
        .response("y", Families.gaussian(1))
        .add(Term.trend(1).priorVariance(1))
        .add(Term.regression("x").priorVariance(1).perArm())
        .arms(List.of(arms))
        .build();
  }

  private static double mean(boolean counts, double signal) {
    return counts ? Math.exp(signal) : 1 / (1 + Math.exp(-signal));
  }

  private static int poisson(Random random, double mean) {
    int count = 0;
    for (double time = random.nextExponential(); time < mean; time += random.nextExponential()) {
      count++;
    }
    return count;
  }
}
