package io.driftline.monitor.alert;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftline.learner.auto.Draws;
import io.driftline.monitor.Alert;
import io.driftline.testing.SeriesRun;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Everyday series whose alerts must be right with no setting. */
class OrdinaryAlertsTest {
  private static final int DAY = 288;
  private static final int WEEK = 168;

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void dailyRoutinesStopAlertingByTheFourthWeek(int seed) {
    Draws draw = new Draws(seed);
    int[] starts = IntStream.range(0, 42).map(day -> (int) draw.uniform(30, 43)).toArray();
    IntPredicate office = t -> t % DAY >= 108 && t % DAY < 216 && t / DAY % 7 < 5;
    IntPredicate nightly = t -> t % DAY == 36;
    IntPredicate wandering = t -> t % DAY >= starts[t / DAY] && t % DAY < starts[t / DAY] + 3;

    assertThat(
            List.of(office, nightly, wandering).stream()
                .flatMap(on -> late(sixWeeks(draw, on)).stream()))
        .hasSizeLessThanOrEqualTo(2);
  }

  @Test
  void aNightlyJobThatIsSkippedAlertsOnce() {
    SeriesRun run = sixWeeks(new Draws(1), t -> t % DAY == 36 && t / DAY != 40);

    assertThat(late(run)).containsExactly(40 * DAY + 36);
    assertThat(run.alerts.get(run.alerts.size() - 1).reason())
        .startsWith("A rise that was due did not come.");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aWeeklyJobAlertsThreeTimesAtMostAndThenOnlyWhenItIsSkipped(int seed) {
    Draws draw = new Draws(seed);
    int skipped = 16 * WEEK + 147;
    SeriesRun run =
        run("1h", 19 * WEEK, t -> draw.gaussian(t % WEEK == 147 && t != skipped ? 500 : 20, 2));

    assertThat(run.alertRows).filteredOn(row -> row < skipped).hasSizeLessThanOrEqualTo(3);
    assertThat(run.alertRows).filteredOn(row -> row >= skipped).containsExactly(skipped);
  }

  @ParameterizedTest
  @CsvSource({"100, 96", "0, 1", "3, 2", "293.15, 305.15", "1e12, 1.000000000001e12", "5, 0"})
  void aConstantThatChangesAlertsOnce(double before, double after) {
    SeriesRun run = run("1h", 1008, t -> t < 900 ? before : after);

    assertThat(run.alertRows).hasSize(1).allMatch(row -> row >= 900 && row < 903);
    assertThat(run.alerts.get(0).direction())
        .isEqualTo(after > before ? Alert.Direction.UP : Alert.Direction.DOWN);
  }

  @ParameterizedTest
  @CsvSource({"5min, 700, 790, 1010", "1min, 500, 520, 540", "1h, 100, 151, 270", "1d, 50, 70, 95"})
  void eachOfThreeLikeOutagesAlerts(String step, int first, int second, int third) {
    Draws draw = new Draws(first);
    Set<Integer> outages = Set.of(first, second, third);
    SeriesRun run =
        run(step, 6 * third + 400, t -> outages.contains(t / 6) ? 0 : draw.gaussian(200, 10));

    assertThat(run.alertRows).containsExactly(6 * first, 6 * second, 6 * third);
  }

  @ParameterizedTest
  @CsvSource({"0, 1e9", "1, 1e9", "5, -1e30", "40, 1e6", "1500, 1e6", "1500, 1e45"})
  void oneFreakDoesNotDeafenAKey(int at, double freak) {
    Draws draw = new Draws(at);
    SeriesRun run =
        run("5min", 1900, t -> t == at ? freak : t == 1800 ? 350 : draw.gaussian(200, 10));

    assertThat(run.alertRows).contains(1800).hasSizeLessThanOrEqualTo(3);
  }

  @Test
  void norDoesGarbageThatTheModelBelieved() {
    Draws draw = new Draws(1);
    SeriesRun run =
        run("1h", 1100, t -> t / 3 == 200 ? 1e6 : t == 1000 ? 0 : draw.gaussian(200, 5));

    assertThat(run.alertRows).containsExactly(600, 1000);
  }

  @Test
  void anOutageAlertsByNightThoughDaysErrMore() {
    Draws draw = new Draws(1);
    int start = 21 * DAY + 24;
    SeriesRun run =
        run(
            "5min",
            start + 48,
            t -> t >= start ? 0 : draw.poisson(t % DAY >= 108 && t % DAY < 216 ? 200 : 20));

    assertThat(late(run)).hasSize(1).allMatch(row -> row >= start && row < start + 4);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-3, 1e3})
  void aChangeOfUnitNeitherDeafensAKeyNorKeepsAlerting(double factor) {
    Draws draw = new Draws(1);
    SeriesRun run =
        run("1h", 2600, t -> (t == 2500 ? 350 : draw.gaussian(200, 10)) * (t < 2000 ? 1 : factor));

    assertThat(run.alertRows).containsExactly(2000, 2500);
  }

  @Test
  void aSlowLeakAlertsThoughTheForecastFollowsIt() {
    Draws draw = new Draws(1);
    SeriesRun run = run("5min", 3300, t -> draw.gaussian(200 + Math.max(0, t - 3000) * 0.5, 10));

    assertThat(run.alertRows).isNotEmpty().allMatch(row -> row > 3000).hasSizeLessThanOrEqualTo(2);
    assertThat(run.alerts.get(0).kind()).isEqualTo(Alert.Kind.SHIFT);
  }

  @Test
  void whatARegressorExplainsIsNoNews() {
    Draws draw = new Draws(1);
    SeriesRun run =
        new SeriesRun("{clock: {step: 1d}, model: {response: {field: y}, fields: [heat]}}");
    for (int t = 0; t < 900; t++) {
      double heat = draw.gaussian(t >= 800 && t < 810 ? 3 : 0, 1);
      run.add(run.nextTime(), draw.gaussian(500 + 30 * heat, 5), heat);
    }

    assertThat(run.alertRows).filteredOn(row -> row > 100).isEmpty();
  }

  private static SeriesRun sixWeeks(Draws draw, IntPredicate busy) {
    return run("5min", 42 * DAY, t -> draw.gaussian(busy.test(t) ? 100 : 20, 1));
  }

  private static List<Integer> late(SeriesRun run) {
    return run.alertRows.stream().filter(row -> row >= 21 * DAY).toList();
  }

  private static SeriesRun run(String step, int events, IntToDoubleFunction y) {
    return SeriesRun.auto(step).addAll(IntStream.range(0, events).mapToDouble(y).toArray());
  }
}
