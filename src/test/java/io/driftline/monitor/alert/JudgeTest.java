package io.driftline.monitor.alert;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftline.config.Job;
import io.driftline.config.JobFile;
import io.driftline.family.Prediction;
import io.driftline.testing.Noise;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The judge's memory, against a fixed prediction of 100 with a deviation of 1. */
class JudgeTest {
  private static final long HOUR = 3_600_000;
  // A flag byte, and for each of two incidents an id and a time.
  private static final int OPEN_INCIDENTS = 1 + 2 * (8 + 10);

  private final double[] y = Noise.gaussian(100, 1).draw(300, 1);

  @ParameterizedTest
  @ValueSource(strings = {"1s", "5min", "1h", "1d", "event"})
  void itTakesAtMost400Bytes(String step) {
    assertThat(Float.BYTES * judge(step, true).start().length + OPEN_INCIDENTS)
        .isLessThanOrEqualTo(400);
  }

  /** The lengths are part of the stored format: another needs a new version, and a migration. */
  @ParameterizedTest
  @CsvSource({"1h, true, 87", "1d, true, 47", "1h, false, 7"})
  void itsLengthIsFixed(String step, boolean alerts, int floats) {
    assertThat(judge(step, alerts).start()).hasSize(floats).startsWith(2);
  }

  @Test
  void aKeyOfTheFirstReleaseIsNotDeafAndKnowsItsLargeIncidents() {
    y[2] = 110;
    y[50] = 90;
    y[100] = 160;

    // A mature key with errors of 1, and spikes of 30.
    assertThat(alerts(judge("1h", true), new float[] {0, 0, 0, 1010, 1, 5, 30, 0}))
        .containsExactly(50, 100);
  }

  @Test
  void itsUsualValueIsLearntBeforeItIsJudged() {
    Judge judge = judge("1h", true);
    float[] memory = judge.adopt(new float[] {0, 0, 0, 1010, 1, 0, 0, 0});
    for (int t = 0; t < y.length; t++) {
      double weekend = t / 24 % 7 >= 5 ? -60 : 0;
      Prediction prediction = prediction(y[t]);
      prediction.centre(0, 100 + weekend, 1.96);
      judge.weigh(memory, new double[] {y[t] + weekend}, prediction);

      assertThat(judge.watch(memory, "a", t * HOUR, false).finding()).isNull();
    }
  }

  @Test
  void anIncidentThatTheFirstReleaseReportedHasNoSecondAlert() {
    Arrays.fill(y, 0, 8, 150);
    y[100] = 160;
    float upReportedAndOngoing = 1 + 4 + 8 * 12;

    assertThat(
            alerts(judge("1h", true), new float[] {0, 100, upReportedAndOngoing, 1010, 1, 1, 0, 0}))
        .containsExactly(100);
  }

  @Test
  void alertsThatAreTurnedOnStartFromWhatTheModelKnew() {
    Judge without = judge("1h", false);
    float[] memory = without.start();
    Arrays.stream(y)
        .forEach(value -> without.weigh(memory, new double[] {value}, prediction(value)));
    y[3] = 110;

    assertThat(alerts(judge("1h", true), memory)).containsExactly(3);
  }

  @Test
  void noValueLeavesANumberThatCannotBeExported() {
    Judge judge = judge("1h", true);
    float[] memory = judge.start();
    Random random = new Random(1);
    for (int t = 0; t < 20_000; t++) {
      double value = random.nextGaussian() * Math.pow(10, random.nextInt(-300, 300) / (1 + t % 7));
      judge.weigh(memory, new double[] {value}, prediction(value));
      judge.watch(memory, "a", t * HOUR, false);
      for (float number : memory) {
        assertThat(Float.isFinite(number)).isTrue();
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "99.8765, 200, 99.9",
    "99.8765, 4, 99.88",
    "1000000000012.345, 12, 1000000000012.3",
    "123456.7, 100000, 123457",
    "0.00012345, 0.0001, 0.000123",
    "0.02, 500, 0.02",
    "0, 1, 0",
    "-1.23456e30, 1e30, -1.23E+30"
  })
  void aReasonShowsTheDigitsThatMatter(double number, double change, String text) {
    assertThat(Reasons.text(number, change)).isEqualTo(text);
  }

  private List<Integer> alerts(Judge judge, float[] stored) {
    float[] memory = judge.adopt(stored);
    List<Integer> rows = new ArrayList<>();
    for (int t = 0; t < y.length; t++) {
      judge.weigh(memory, new double[] {y[t]}, prediction(y[t]));
      if (judge.watch(memory, "a", t * HOUR, false).finding() != null) {
        rows.add(t);
      }
    }
    return rows;
  }

  private static Prediction prediction(double value) {
    Prediction prediction = new Prediction(0.95, 1, 1);
    prediction.centre(0, 100, 1.96);
    prediction.score[0] = value - 100;
    return prediction;
  }

  private static Judge judge(String step, boolean alerts) {
    Job job = JobFile.parse("{clock: {step: " + step + "}, model: {response: {field: y}}}");
    return new Judge(
        job.monitor(),
        job.clock(),
        job.model(),
        alerts ? new AlertRules(job.monitor().alerts()) : null);
  }
}
