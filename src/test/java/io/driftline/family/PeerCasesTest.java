package io.driftline.family;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.driftline.testing.Data;
import io.driftline.testing.Table;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each row of a peer's results gives the signal's prior, so no filter is needed here. */
class PeerCasesTest {
  private Table table;
  private int row;

  static Stream<Arguments> cases() {
    return Stream.of(
        Arguments.of("kfas_poisson_vans", Families.poisson(), Update.MOMENTS, false),
        Arguments.of("kdglm_poisson_air", Families.poisson(), Update.CONJUGATE, false),
        Arguments.of("kdglm_poisson_air_block", Families.poisson(), Update.CONJUGATE, false),
        Arguments.of("kdglm_gamma_corn", Families.gamma(0.5), Update.CONJUGATE, true),
        Arguments.of("kdglm_gamma_wind", Families.gamma(20), Update.CONJUGATE, true),
        Arguments.of(
            "kdglm_normal_corn", Families.gaussianDynamicVariance(), Update.CONJUGATE, true),
        Arguments.of(
            "kdglm_normal_nile_minima",
            Families.gaussianDynamicPrecision(),
            Update.CONJUGATE,
            true),
        Arguments.of(
            "pybats_normal_nile", Families.gaussianLearnt(1, 1e4, 0.98), Update.MOMENTS, true),
        Arguments.of("statsmodels_nile", Families.gaussian(15099), Update.TAYLOR, true));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("cases")
  void matchesThePeer(String name, Family family, Update update, boolean signalIsState) {
    table = Table.read(Data.reference(name + ".csv"));
    double tolerance = name.startsWith("kfas") ? 2e-6 : 1e-8;
    Step step = new Step(family, update);
    for (row = 0; row < table.size(); row++) {
      setPrior(step);
      Prediction out = step.predict(cell("y"));
      assertMatches(out.mean[0], "pred_mean", tolerance);
      assertMatches(out.lower[0], "lo95", tolerance);
      assertMatches(out.upper[0], "hi95", tolerance);
      assertThat(out.logDensity).isCloseTo(cell("log_density"), within(tolerance));
      assertThat(step.update(cell("y"))).isEqualTo(Outcome.LEARNT);
      for (int i = 0; signalIsState && i < step.signal.size; i++) {
        double variance = step.signal.updatedCovariance[3 * i] * step.signal.scale;
        assertMatches(step.signal.updatedMean[i], "m" + (i + 1), tolerance);
        assertMatches(variance, "c" + (i + 1), tolerance);
      }
    }
  }

  @Test
  void multinomialMatchesThePeer() {
    table = Table.read(Data.reference("kdglm_multinomial_pox.csv"));
    Step step = new Step(Families.multinomial(List.of("a", "b", "c", "d", "e")), Update.CONJUGATE);
    for (row = 0; row < table.size(); row++) {
      setPrior(step);
      double[] y = IntStream.rangeClosed(1, 5).mapToDouble(i -> cell("y" + i)).toArray();
      Prediction out = step.predict(y);
      for (int i = 1; i <= 5; i++) {
        assertMatches(out.mean[i - 1], "pred_mean" + i, 1e-6);
        assertMatches(out.lower[i - 1], "lo95_" + i, 0);
        assertMatches(out.upper[i - 1], "hi95_" + i, 0);
      }
      assertMatches(out.logDensity, "log_density", 1e-6);
      assertThat(step.update(y)).isEqualTo(Outcome.LEARNT);
      // Each signal is a level, a seasonal state and, from row 45, an effect.
      double signal = cell("m1") + cell("m3") + (row >= 44 ? cell("m5") : 0);
      assertThat(step.mean()).isCloseTo(signal, within(1e-6));
    }
  }

  private void setPrior(Step step) {
    int size = step.signal.size;
    for (int i = 0; i < size; i++) {
      step.signal.mean[i] = cell(size == 1 ? "f" : "f" + (i + 1));
      for (int j = 0; j < size; j++) {
        String name = size == 1 ? "q" : "q" + (Math.min(i, j) + 1) + (Math.max(i, j) + 1);
        step.signal.covariance[i * size + j] = cell(name);
      }
    }
  }

  private double cell(String column) {
    String text = table.rows().get(row).getField(column);
    return text.isEmpty() ? Double.NaN : Double.parseDouble(text);
  }

  private void assertMatches(double actual, String column, double relative) {
    double expected = cell(column);
    if (Double.isNaN(expected)) {
      assertThat(actual).as("%s in row %d", column, row + 1).isNaN();
    } else {
      assertThat(actual)
          .as("%s in row %d", column, row + 1)
          .isCloseTo(expected, within(relative * Math.abs(expected) + 1e-15));
    }
  }
}
