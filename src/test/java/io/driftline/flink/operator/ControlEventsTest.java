package io.driftline.flink.operator;

import static io.driftline.flink.operator.Harness.DAY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.driftline.learner.Action;
import io.driftline.learner.Event;
import io.driftline.testing.Cli;
import io.driftline.testing.SeriesRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ControlEventsTest {
  private static final String ON_X =
      "{response: {field: y, family: gaussian, variance: 1},"
          + " components: [{type: regression, fields: [x], noise: 0, prior: {variance: 100}}]}";

  private static Event control(long day, Action action, double... values) {
    return new Event(Event.ONLY_KEY, day * DAY, values, action, "", 0);
  }

  private static SeriesRun tenThreeTimes(String model, String monitor) {
    SeriesRun run =
        new SeriesRun("{clock: {step: 1d}, model: %s, monitor: %s}".formatted(model, monitor));
    return run.add(0, 10, 1).add(DAY, 10, 1).add(2 * DAY, 10, 1);
  }

  private static double expectedAt(SeriesRun run, double x) {
    return run.add(3 * DAY, Double.NaN, x).last().mean()[0];
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ON_X,
        "{response: {field: y}, components: [{type: regression, fields: [x], noise: auto}]}",
        "{type: rls, response: {field: y}, fields: [x], intercept: false}",
        "{type: bypass, response: {field: y}, fields: [x], intercept: false}"
      })
  void aShiftHoldsAtTheEventsRegressorsOrElseAtTheLastOnes(String model) {
    for (String monitor : List.of("{}", "{heartbeat: 1d}")) {
      for (double given : new double[] {1, 4, Double.NaN}) {
        double x = Double.isNaN(given) ? 1 : given;
        SeriesRun run = tenThreeTimes(model, monitor);
        double before = expectedAt(tenThreeTimes(model, monitor), x);

        run.add(control(2, new Action.Intervene(50, 1), Double.NaN, given));

        // BYPASS scales a regressor by its running size, which the next event changes a little.
        double slack = model.contains("bypass") && x != 1 ? 30 : 1e-6;
        assertThat(expectedAt(run, x)).as("x = %s", given).isCloseTo(before + 50, within(slack));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"1", "''"})
  void soItDoesInAFile(String x, @TempDir Path folder) throws IOException {
    Files.writeString(
        folder.resolve("in.csv"),
        "type,x,y,shift\n,1,10,\n,1,10,\n,1,10,\nintervene," + x + ",,50\n,1,,\n");
    Path job =
        Files.writeString(
            folder.resolve("job.yaml"), "{input: {file: in.csv}, model: " + ON_X + "}");

    Cli.succeed("run", job, "--output", folder.resolve("out"));

    List<JsonNode> intervals = Cli.records(folder.resolve("out"), "intervals");
    assertThat(intervals.get(3).path("mean").asDouble()).isCloseTo(30 / 3.01 + 50, within(1e-9));
  }

  @Test
  void anInterventionWithUnusableNumbersIsRejectedAndHarmsNothing() {
    SeriesRun run = tenThreeTimes(ON_X, "{}");

    run.add(control(2, new Action.Intervene(50, 1), Double.NaN, Double.POSITIVE_INFINITY));
    run.add(control(2, new Action.Intervene(50, 1), Double.NaN, 1, 2));
    run.add(control(2, new Action.Intervene(1, Double.NaN)));

    assertThat(run.rejections).hasSize(3);
    assertThat(expectedAt(run, 1)).isCloseTo(30 / 3.01, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"bypass", "skf"})
  void aPausedKeysLagsFollowWhatItSees(String type) {
    SeriesRun run =
        new SeriesRun(
            "{clock: {step: 1d}, model: {type: %s, response: {field: y}}}".formatted(type));
    for (int day = 0; day < 200; day++) {
      run.addAll(10 * Math.sin(day / 8.0));
    }
    List<String> names = run.estimates.get(199).names();
    double[] coefficients = run.estimates.get(199).mean();
    assertThat(names).hasSize(2);

    run.add(control(199, new Action.Pause(true))).addAll(8, -7);

    assertThat(run.estimates).hasSize(200);
    assertThat(run.last().mean()[0]).isCloseTo(coefficients[0] + 8 * coefficients[1], within(0.1));
  }
}
