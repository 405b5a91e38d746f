package io.driftline.learner.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.driftline.learner.Action;
import io.driftline.learner.Estimate;
import io.driftline.learner.Event;
import io.driftline.monitor.Forecast;
import io.driftline.monitor.Interval;
import io.driftline.testing.Data;
import io.driftline.testing.IntervalScores;
import io.driftline.testing.Noise;
import io.driftline.testing.SeriesRun;
import io.driftline.testing.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class AutoModelTest {
  private static final long HOUR = 3_600_000;
  private static final long DAY = 24 * HOUR;

  private final Random random = new Random(1);

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1e12, -1})
  void unitsDoNotMatter(double unit) {
    double[] y = series(200, t -> 50 + 0.1 * t + 5 * Math.sin(t * Math.PI / 6) + noise());
    SeriesRun plain = SeriesRun.auto("1mo").addAll(y);
    SeriesRun scaled = SeriesRun.auto("1mo").addAll(series(200, t -> unit * y[t]));
    for (int t = 10; t < 200; t++) {
      Interval expected = plain.intervals.get(t);
      Interval actual = scaled.intervals.get(t);
      double upper = unit > 0 ? actual.upper()[0] : actual.lower()[0];
      assertThat(actual.mean()[0] / unit).isCloseTo(expected.mean()[0], withinPercentage(0.01));
      assertThat(upper / unit).isCloseTo(expected.upper()[0], withinPercentage(0.05));
    }
  }

  @Test
  void findsSmallNoiseOnALargeLevel() {
    SeriesRun run = SeriesRun.auto("1d").addAll(Noise.gaussian(1e12, 1).draw(300, 1));
    assertThat(run.scores(50, 300).width()).isBetween(3.4, 4.8);
    assertThat(run.scores(50, 300).coverage()).isBetween(0.92, 0.98);
  }

  @Test
  void forecastsFromItsFirstEvents() {
    SeriesRun run = SeriesRun.auto("1d").addAll(Noise.gaussian(1e-6, 1e-8).draw(12, 1));
    assertThat(run.intervals.get(1).mean()[0]).isCloseTo(1e-6, withinPercentage(10));
    assertThat(run.scores(1, 12).coverage()).isGreaterThan(0.8);
    assertThat(run.scores(5, 12).width()).isLessThan(2e-7);
  }

  @Test
  void aPredictionDoesNotDependOnItsResponse() {
    for (double[] y : List.of(Noise.poisson(2).draw(50, 1), Noise.gaussian(9, 1).draw(50, 1))) {
      Interval question = SeriesRun.auto("1d").addAll(y).addAll(Double.NaN).last();
      for (double response : new double[] {0, 2.5, -3, 1e6}) {
        Interval answered = SeriesRun.auto("1d").addAll(y).addAll(response).last();
        assertThat(answered.mean()).isEqualTo(question.mean());
        assertThat(answered.lower()).isEqualTo(question.lower());
        assertThat(answered.upper()).isEqualTo(question.upper());
      }
    }
  }

  static List<Noise> counts() {
    return List.of(
        Noise.poisson(0.05),
        Noise.poisson(3),
        Noise.overdispersed(2, 0.5),
        Noise.overdispersed(400, 2));
  }

  @ParameterizedTest
  @MethodSource("counts")
  void countsGetWholeEndsAndTheirTrueMean(Noise noise) {
    SeriesRun run = SeriesRun.auto("1d").addAll(noise.draw(1500, 2));
    for (Interval interval : run.intervals) {
      assertThat(interval.lower()[0]).isNotNegative().isEqualTo(Math.rint(interval.lower()[0]));
      assertThat(interval.upper()[0]).isEqualTo(Math.rint(interval.upper()[0]));
    }
    double mean =
        run.intervals.stream().skip(300).mapToDouble(i -> i.mean()[0]).average().orElseThrow();
    assertThat(mean).isCloseTo(noise.mean(), within(0.1 * noise.deviation()));
    assertThat(run.scores(300, 1500).coverage()).isGreaterThan(0.93);
    assertThat(run.scores(300, 1500).width()).isLessThan(5 * noise.deviation());
  }

  @ParameterizedTest
  @MethodSource("counts")
  void theMassesOfCountsSumToOne(Noise noise) {
    AutoModel model = new AutoModel("y", List.of(), List.of());
    Fed fed = Fed.with(model, noise.draw(200, 3));
    double total = IntStream.range(0, 20_000).mapToDouble(fed::density).sum();
    assertThat(total).isCloseTo(1, within(0.01));
  }

  @Test
  void intervalDensityAndScoreDescribeOneDistribution() {
    double[] y = series(200, t -> Math.exp(2 + 0.3 * noise()));
    Fed fed = Fed.with(new AutoModel("y", List.of(), List.of(7.0)), y);
    double lower = fed.predict(Double.NaN).lower[0];
    double upper = fed.predict(Double.NaN).upper[0];
    double step = (upper - lower) / 2000;
    double mass =
        IntStream.range(0, 2000)
            .mapToDouble(i -> step * fed.density(lower + (i + 0.5) * step))
            .sum();
    assertThat(mass).isCloseTo(0.95, within(5e-4));
    assertThat(fed.predict(upper).score[0]).isCloseTo(1.96, within(0.002));
    assertThat(fed.predict(lower).score[0]).isCloseTo(-1.96, within(0.002));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 7, -2.5, 1e9})
  void aConstantSeriesGetsATightInterval(double value) {
    Interval last = SeriesRun.auto("1h").addAll(series(3000, t -> value)).last();
    double slack = 0.001 * Math.abs(value);
    assertThat(last.mean()[0]).isCloseTo(value, within(slack + 0.01));
    assertThat(last.lower()[0]).isBetween(value - slack, value);
    assertThat(last.upper()[0]).isBetween(value, value + slack);
  }

  @Test
  void wakesUpAfterALongRunOfZeros() {
    SeriesRun run =
        SeriesRun.auto("1d").addAll(new double[1000]).addAll(Noise.gaussian(5e6, 1e5).draw(200, 1));
    assertThat(run.scores(1020, 1200).coverage()).isGreaterThan(0.88);
    assertThat(run.scores(1050, 1200).width()).isLessThan(8e5);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void intermittentDemandKeepsItsMean(boolean whole) {
    double[] y =
        series(
            3000,
            t ->
                random.nextInt(5) > 0
                    ? 0
                    : whole ? 1 + random.nextInt(19) : 20 * random.nextDouble());
    SeriesRun run = SeriesRun.auto("1d").addAll(y);
    List<Interval> later = run.intervals.subList(300, 3000);
    assertThat(later.stream().mapToDouble(i -> i.mean()[0]).average().orElseThrow())
        .isCloseTo(2, within(0.3));
    assertThat(later).allMatch(interval -> interval.lower()[0] >= 0);
    assertThat(run.scores(300, 3000).coverage()).isGreaterThan(0.92);
  }

  @Test
  void followsACoefficientThatDrifts() {
    SeriesRun run = new SeriesRun("{clock: {step: 1d}, model: {response: {field: y}, fields: x}}");
    for (int t = 0; t < 1000; t++) {
      double x = noise();
      run.add(t * DAY, 10 + 3 * Math.cos(t / 100.0) * x + noise(), x);
    }
    for (int t = 200; t < 1000; t += 100) {
      assertThat(run.estimates.get(t).mean()[4]).isCloseTo(3 * Math.cos(t / 100.0), within(1.0));
    }
  }

  @Test
  void heavyTailsKeepTheirCoverage() {
    double[] y = series(3000, t -> noise() / Math.sqrt(-Math.log(random.nextDouble())));
    IntervalScores scores = SeriesRun.auto("event").addAll(y).scores(300, 3000);
    assertThat(scores.coverage()).isBetween(0.93, 0.97);
    // These are Student t with 2 degrees of freedom, whose 95% interval is 8.6 wide.
    assertThat(scores.width()).isBetween(7.0, 11.0);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.01, 100})
  void followsAChangeOfNoise(double factor) {
    double[] y = series(900, t -> 1000 + (t < 600 ? 1 : factor) * noise());
    IntervalScores scores = SeriesRun.auto("1d").addAll(y).scores(700, 900);
    assertThat(scores.coverage()).isGreaterThan(0.88);
    assertThat(scores.width()).isLessThan(3 * 3.92 * factor);
  }

  @Test
  void aMultiplicativeSeasonIsForecastNearlyAsWellAsItsNoiseAllows() {
    IntToDoubleFunction truth = t -> 100 * Math.exp(0.015 * t + 0.5 * Math.sin(t * Math.PI / 6));
    double[] y = series(240, t -> truth.applyAsDouble(t) * Math.exp(0.03 * noise()));
    double floor =
        IntStream.range(60, 240).mapToDouble(t -> Math.abs(y[t] - truth.applyAsDouble(t))).sum()
            / 180;
    assertThat(SeriesRun.auto("1mo").addAll(y).scores(60, 240).mae()).isLessThan(1.3 * floor);
  }

  @Test
  void learnsRushHoursOnWeekdaysOnly() {
    double[] y = series(24 * 70, t -> 50 + (t % 24 == 8 && t / 24 % 7 < 5 ? 40 : 0) + noise());
    assertThat(SeriesRun.auto("1h").addAll(y).scores(24 * 56, 24 * 70).mae()).isLessThan(1.3);
  }

  @Test
  void anOutlierThatComesEveryDecemberBecomesPartOfTheSeason() {
    SeriesRun run =
        SeriesRun.auto("1mo")
            .addAll(series(240, t -> 100 + (t > 60 && t % 12 == 11 ? 30 : 0) + noise()));
    assertThat(run.last().mean()[0]).isCloseTo(130, within(6.0));
    assertThat(run.alertRows).contains(71).allMatch(row -> row < 150);
  }

  @Test
  void beatsTheBypassPapersFiguresOnTheNileMinima() {
    double[] level = Table.read(Data.set("nile_minima.csv")).numbers("level");
    IntervalScores scores =
        SeriesRun.auto("1y").addAll(series(663, t -> level[t] / 100)).scores(10, 663);
    assertThat(scores.rmse()).isLessThan(0.72);
    assertThat(scores.mae()).isLessThan(0.54);
    assertThat(scores.coverage()).isBetween(0.92, 0.98);
  }

  @Test
  void coefficientsAreInTheUnitsOfTheData() {
    SeriesRun run =
        new SeriesRun(
            "{clock: {step: 1d}, model: {response: {field: y}, seasons: 7, fields: [price, promo]}}");
    for (int t = 0; t <= 700; t++) {
      double price = 2e4 + 1e3 * noise();
      double promo = t > 100 && random.nextInt(5) == 0 ? 1 : 0;
      double season = 8 * Math.cos(2 * Math.PI * t / 7);
      run.add(t * DAY, 900 + 0.5 * t + season - 0.02 * price + 30 * promo + noise(), price, promo);
    }
    Estimate last = run.estimates.get(700);
    assertThat(last.names()).containsExactly("level", "slope", "season_7", "price", "promo");
    double[] truth = {1250, 0.5, 8, -0.02, 30};
    for (int i = 0; i < truth.length; i++) {
      assertThat(last.mean()[i]).isCloseTo(truth[i], within(4 * Math.sqrt(last.variance()[i])));
      assertThat(last.mean()[i]).isCloseTo(truth[i], withinPercentage(10));
    }
    assertThat(run.scores(200, 700).mae()).isLessThan(1);
  }

  @Test
  void forecastsOfARandomWalkWidenAsTheyShould() {
    SeriesRun run =
        new SeriesRun(
            "{clock: {step: event}, model: {response: {field: y}}, monitor: {horizon: 16}}");
    double[] walk = series(1000, t -> noise());
    Arrays.parallelPrefix(walk, Double::sum);
    Forecast far = run.addAll(walk).finish().forecasts.get(15);
    assertThat(far.upper()[0] - far.lower()[0]).isCloseTo(3.92 * 4, withinPercentage(30));
  }

  @Test
  void forecastsCarryTrendAndSeasonAhead() {
    SeriesRun run =
        new SeriesRun(
            "{clock: {step: 1mo}, model: {response: {field: y}}, monitor: {horizon: 12}}");
    IntToDoubleFunction truth = t -> 200 + t + 20 * Math.sin(t * Math.PI / 6);
    run.addAll(series(120, t -> truth.applyAsDouble(t) + noise())).finish();
    assertThat(run.forecasts).hasSize(12);
    for (Forecast forecast : run.forecasts) {
      double expected = truth.applyAsDouble(119 + forecast.horizon());
      assertThat(forecast.mean()[0]).isCloseTo(expected, within(2.5));
      assertThat(expected).isBetween(forecast.lower()[0], forecast.upper()[0]);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"grid", "continuous"})
  void irregularTimesKeepTheSeason(String mode) {
    SeriesRun run =
        new SeriesRun("{clock: {step: 1h, mode: " + mode + "}, model: {response: {field: y}}}");
    long time = 0;
    for (int i = 0; i < 1500; i++) {
      time += (long) (-HOUR * Math.log(random.nextDouble()));
      run.add(time, 20 + 5 * Math.sin(2 * Math.PI * time / DAY) + noise());
    }
    assertThat(run.scores(300, 1500).mae()).isLessThan(0.92);
    assertThat(run.scores(300, 1500).coverage()).isBetween(0.92, 0.98);
  }

  @Test
  void recoversFromAGapOfBillionsOfSteps() {
    SeriesRun run = SeriesRun.auto("1ms").addAll(Noise.gaussian(50, 1).draw(200, 1));
    run.add(365 * DAY, 80).addAll(Noise.gaussian(80, 1).draw(100, 2));
    Interval after = run.intervals.get(200);
    assertThat(after.upper()[0] - after.lower()[0]).isFinite().isGreaterThan(20);
    assertThat(run.scores(210, 301).mae()).isLessThan(1);
  }

  @Test
  void anInterventionMovesTheForecastInTheUnitsOfTheData() {
    SeriesRun run = SeriesRun.auto("1d").addAll(Noise.gaussian(100, 2).draw(200, 1));
    Interval before = run.addAll(Double.NaN).last();
    Action action = new Action.Intervene(50, 100);
    run.add(new Event(Event.ONLY_KEY, before.time(), new double[] {Double.NaN}, action, "", 0));
    Interval after = run.add(before.time(), Double.NaN).last();
    assertThat(after.mean()[0] - before.mean()[0]).isCloseTo(50, within(1.0));
    assertThat(after.signalVariance()[0]).isGreaterThan(30 * before.signalVariance()[0]);
  }

  @Test
  void refusesAnAbsurdValueAndGoesOn() {
    SeriesRun run = SeriesRun.auto("1d").addAll(5, 6, 1e300, 5);
    assertThat(run.rejections).singleElement().asString().contains("too large");
    assertThat(run.last().mean()[0]).isBetween(4.0, 8.0);
  }

  private double noise() {
    return random.nextGaussian();
  }

  private static double[] series(int length, IntToDoubleFunction value) {
    return IntStream.range(0, length).mapToDouble(value).toArray();
  }
}
