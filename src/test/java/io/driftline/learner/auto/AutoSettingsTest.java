package io.driftline.learner.auto;

import static io.driftline.learner.auto.CaseJob.DAILY;
import static io.driftline.learner.auto.Draws.series;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.driftline.calendar.Holidays;
import io.driftline.config.JobFile;
import io.driftline.learner.Clock;
import io.driftline.learner.Estimate;
import io.driftline.learner.KeyState;
import io.driftline.learner.Layout;
import io.driftline.learner.auto.tuning.Constant;
import io.driftline.learner.auto.tuning.Trait;
import io.driftline.monitor.Interval;
import io.driftline.testing.SeriesRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.Month;
import java.time.temporal.TemporalAdjusters;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AutoSettingsTest {
  private static final String US = "holidays: {country: US}";

  private final Draws draw = new Draws(1);

  @Test
  void aHolidayThatMovesIsForecastAndNamed() {
    CaseJob job = DAILY.from(LocalDate.of(2020, 1, 1)).with(US);
    // The last 60 days hold 28 November 2024.
    double[] y = series(1820, t -> draw.gaussian(isThanksgiving(job.day(t)) ? 40 : 100, 3));

    for (Predicted step : job.holdOut(y, 60).steps()) {
      assertThat(step.mean()).isCloseTo(step.y() < 60 ? 40 : 100, within(9.0));
    }
    List<Estimate> estimates = job.learn(y, "").estimates;
    Estimate last = estimates.get(estimates.size() - 1);
    assertThat(last.mean()[last.names().indexOf("holiday_thanksgiving")])
        .isCloseTo(-60, within(6.0));
    assertThat(last.mean()[last.names().indexOf("holiday_labour_day")]).isCloseTo(0, within(4.0));
  }

  @Test
  void hoursOfAHolidayComeToLookLikeASunday() {
    CaseJob job = CaseJob.everyMinutes(60).with(US);
    LocalDate independence = LocalDate.of(2024, 7, 4);
    Set<LocalDate> off =
        Set.of(job.day(0), job.day(14), job.day(49), job.day(147), job.day(170), independence);
    double[] y =
        series(
            24 * independence.getDayOfYear(),
            t -> {
              boolean works = t / 24 % 7 < 5 && !off.contains(job.day(t / 24));
              return draw.gaussian(works && t % 24 >= 9 && t % 24 < 18 ? 100 : 20, 1);
            });

    assertThat(job.holdOut(y, 24).steps()).allMatch(step -> Math.abs(step.mean() - 20) < 12);
  }

  @Test
  void noPredictionLeavesTheBoundsButAValueBeyondThemIsLearnt() {
    SeriesRun run =
        DAILY.with("bounds: [10, 20]").learn(series(300, t -> draw.gaussian(5 + t / 15.0, 1)), "");

    assertThat(run.rejections).isEmpty();
    for (Interval interval : run.intervals) {
      assertThat(List.of(interval.lower()[0], interval.mean()[0], interval.upper()[0]))
          .allMatch(end -> end >= 10 && end <= 20);
    }
    assertThat(run.intervals.get(150).mean()[0]).isCloseTo(15, within(1.0));
  }

  @Test
  void aModelBuiltInJavaStoresWhatTheJobFilesDoes() {
    Layout built =
        JobFile.parse("{clock: {step: 1d}}", new AutoModel("y", List.of(), List.of(7.0, 365.25)))
            .model()
            .layout();

    assertThat(built)
        .isEqualTo(
            JobFile.parse("{clock: {step: 1d}, model: {response: {field: y}}}").model().layout());
  }

  @Test
  void addingHolidaysKeepsAllThatWasLearnt() {
    AutoModel plain = new AutoModel("y", List.of(), List.of(7.0, 365.25)).on(Clock.grid("1d"));
    AutoModel festive =
        new AutoModel(
            "y", List.of(), plain.seasons(), plain.clock(), Bounds.NONE, Holidays.of("US"));
    Fed before = Fed.with(plain, series(500, t -> draw.gaussian(100 + 10 * (t % 7), 1)));
    KeyState key = new KeyState(plain.layout(), before.state());
    Fed after =
        new Fed(
            festive.newLearner(),
            key.migrate(festive.layout(), festive.newLearner().start()).posterior);

    assertThat(after.predict(120)).usingRecursiveComparison().isEqualTo(before.predict(120));
  }

  @Test
  void theTablesOfFittedNumbersAreInTheOrderOfTheirEnums() throws IOException {
    Path folder = Path.of("src/main/resources/io/driftline/learner/auto/tuning");

    assertThat(Files.readAllLines(folder.resolve("candidates.csv")).get(0).split(",", -1))
        .containsExactlyElementsOf(
            Stream.concat(Stream.of("regime", "scales"), Stream.of(Trait.values()).map(Trait::name))
                .toList());
    assertThat(
            Files.readAllLines(folder.resolve("constants.csv")).stream()
                .skip(1)
                .map(line -> line.split(",", -1)[0]))
        .containsExactlyElementsOf(Stream.of(Constant.values()).map(Constant::name).toList());
  }

  private static boolean isThanksgiving(LocalDate day) {
    return day.getMonth() == Month.NOVEMBER
        && day.equals(day.with(TemporalAdjusters.dayOfWeekInMonth(4, DayOfWeek.THURSDAY)));
  }
}
