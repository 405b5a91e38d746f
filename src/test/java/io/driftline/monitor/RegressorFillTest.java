package io.driftline.monitor;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;

import io.driftline.io.Inputs;
import io.driftline.testing.SeriesRun;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class RegressorFillTest {
  private static final long DAY = 86_400_000;
  private static final String BINOMIAL =
      "response: {field: y, family: binomial, trials: n}, components: {type: regression, fields: [x], noise: 0}";

  private static SeriesRun run(String fill, String model) {
    return new SeriesRun(
        "{input: {fill: %s}, clock: {step: 1d}, model: {%s}, monitor: {heartbeat: 1d, horizon: 2}}"
            .formatted(fill, model));
  }

  private static SeriesRun run(String fill) {
    return run(fill, "response: {field: y}, fields: [a, b]");
  }

  @Property(seed = "1", tries = 20)
  void equalsFillingTheTableBeforehand(@ForAll long seed) {
    Random random = new Random(seed);
    SeriesRun sparse = run("last");
    SeriesRun full = run("none");
    double[] last = {NaN, NaN, NaN};
    for (int day = 0; day < 60; day += 1 + random.nextInt(2)) {
      double[] row = new double[3];
      Arrays.setAll(
          row, i -> random.nextDouble() < (i == 0 ? 0.2 : 0.6) ? NaN : random.nextGaussian());
      Arrays.setAll(last, i -> i == 0 || !Double.isNaN(row[i]) ? row[i] : last[i]);
      sparse.add(day * DAY, row);
      full.add(day * DAY, last.clone());
    }
    assertThat(List.of(sparse.finish().intervals, sparse.estimates, sparse.forecasts))
        .usingRecursiveComparison()
        .withComparatorForType(Double::compare, Double.class)
        .isEqualTo(List.of(full.finish().intervals, full.estimates, full.forecasts));
    assertThat(sparse.rejections).hasSameSizeAs(full.rejections);
    assertThat(sparse.estimates).isNotEmpty();
  }

  @Test
  void neitherALateRowNorARejectedOneChangesTheLastValue() {
    SeriesRun sparse = run("last").add(DAY, 1, 2, 3).add(0, 1, 7, 7).add(DAY, 1e300, 9, 9);
    SeriesRun full = run("none").add(DAY, 1, 2, 3).add(0, 1, 7, 7);
    assertThat(sparse.add(2 * DAY, 4, NaN, NaN).estimates)
        .usingRecursiveComparison()
        .isEqualTo(full.add(2 * DAY, 4, 2, 3).estimates);
  }

  @Test
  void rejectionsNameTheSetting() {
    assertThat(run("last").add(0, 1, 2, NaN).rejections)
        .containsExactly(
            "the field 'b' has no value, and its key has no earlier one for input.fill to carry on");
    assertThat(run("none").add(0, 1, 2, NaN).rejections).asString().contains("input.fill: last");
    String table = "t,y,n,x\n2024-01-01,1,2,\n";
    assertThat(Inputs.read(Inputs.job("time: t", "step: 1d", BINOMIAL), table))
        .asString()
        .contains("'x' has no value; input.fill: last");
  }

  @Test
  void trialsAreNeverFilled() {
    String table = "t,y,n,x\n2024-01-01,1,2,\n2024-01-02,1,,3\n";
    var read = Inputs.read(Inputs.job("time: t, fill: last", "step: 1d", BINOMIAL), table);
    assertThat(Inputs.events(read)).hasSize(1);
    assertThat(Inputs.rejections(read).get(0).reason()).isEqualTo("the field 'n' has no value");
    SeriesRun run = run("last", BINOMIAL).add(0, 1, 2, 2).add(DAY, 1, NaN, NaN);
    assertThat(run.rejections).singleElement().asString().contains("'n'");
  }
}
