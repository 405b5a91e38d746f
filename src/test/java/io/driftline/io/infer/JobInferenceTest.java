package io.driftline.io.infer;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftline.config.Job;
import io.driftline.config.JobFile;
import io.driftline.config.yaml.Assignment;
import io.driftline.io.Inputs;
import io.driftline.learner.Clock;
import io.driftline.learner.Span;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JobInferenceTest {
  private static final LocalDate DAY = LocalDate.of(1990, 1, 31);

  @ParameterizedTest
  @ValueSource(
      strings = {
        "500ms", "10s", "5min", "1h", "6h", "1d", "1w", "4w", "30d", "1mo", "3mo", "1y", "5y"
      })
  void findsTheStepOfShuffledRowsWithHoles(String step) {
    ZoneId zone = ZoneId.of("Europe/Paris");
    long start = DAY.atStartOfDay(zone).toInstant().toEpochMilli();
    Job job =
        infer(
                i -> Instant.ofEpochMilli(Span.parse(step).addTo(start, i, zone)),
                0.8,
                "clock.zone=Europe/Paris")
            .job();
    assertThat(job.clock().withOrigin(null))
        .isEqualTo(new Clock(Span.parse(step), Clock.Mode.GRID, zone));
    assertThat(job.clock().floor(start)).isEqualTo(start);
  }

  @Test
  void sparseDaysAreDaysAndJitteredMinutesAreContinuous() {
    assertThat(infer(DAY::plusDays, 0.1).job().clock()).isEqualTo(Clock.grid("1d"));
    Random random = new Random(2);
    Clock jittered = infer(i -> 1_700_000_000 + 60 * i + random.nextInt(5), 1).job().clock();
    assertThat(jittered.step() + " " + jittered.mode()).isEqualTo("1min CONTINUOUS");
  }

  @Test
  void bareNumbersAreYearsOrAnIndex() {
    assertThat(infer(i -> 1871 + i, 1).job().clock()).isEqualTo(Clock.grid("1y"));
    assertThat(infer(i -> i, 1).summary()).contains("no seasons");
  }

  @Test
  void theJobFileGivesTheSameJob() {
    JobInference inferred = infer(DAY::plusMonths, 1, "input.delimiter=,", "monitor.level=0.8");
    assertThat(inferred.summary()).contains("step 1mo", "seasons of 12");
    assertThat(inferred.jobFile()).contains("seasons: [12]", "horizon: 12");
    Job saved = JobFile.parse(inferred.jobFile());
    assertThat(List.of(saved.input(), saved.clock(), saved.monitor(), saved.model().layout()))
        .isEqualTo(
            List.of(
                inferred.job().input(),
                inferred.job().clock(),
                inferred.job().monitor(),
                inferred.job().model().layout()));
    assertThat(saved.monitor().level()).isEqualTo(0.8);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "input.time=day | 7, 10, 365.25",
        "input.time=day clock.step=1d | 7, 10, 365.25",
        "input.time=day model.fields=[index] | 7, 10, 365.25",
        "input.time=index | 10",
        "monitor.level=0.9 | 10"
      })
  void saysThatAPeriodWasFoundInTheData(String settings, String seasons) {
    JobInference inferred = inferTenDayCycle(settings);
    assertThat(inferred.summary()).contains("steps (10 found in the data)");
    assertThat(inferred.jobFile())
        .containsPattern("seasons: \\[" + seasons + "] +# periods, in steps; 10 found in the data");
    assertThat(JobFile.parse(inferred.jobFile()).model().layout())
        .isEqualTo(inferred.job().model().layout());
  }

  @Test
  void givenSeasonsStand() {
    assertThat(inferTenDayCycle("input.time=day model.seasons=[7]").jobFile())
        .contains("seasons: [7]")
        .doesNotContain("found");
  }

  private static JobInference inferTenDayCycle(String settings) {
    Random random = new Random(1);
    StringBuilder csv = new StringBuilder("day,index,y\n");
    for (int t = 0; t < 300; t++) {
      csv.append(
          DAY.plusDays(t) + "," + t + "," + (random.nextInt(5) + (t % 10 == 3 ? 20 : 0)) + "\n");
    }
    List<Assignment> given =
        Stream.of(("model.response.field=y " + settings).split(" ", -1))
            .map(Assignment::parse)
            .toList();
    return JobInference.infer(
        given, "/data.csv", JobFile.Overrides.NONE, Inputs.storage(csv.toString()));
  }

  private static JobInference infer(IntFunction<Object> time, double kept, String... settings) {
    Random random = new Random(1);
    List<String> rows = new ArrayList<>();
    for (int i = 0; i < 3 * 200; i++) {
      if (random.nextDouble() < kept) {
        rows.add(time.apply(i / 3) + ",k" + i % 3 + ",1");
      }
    }
    Collections.shuffle(rows, random);
    List<Assignment> given =
        Stream.concat(
                Stream.of("input.key=the key: #1", "input.time=t", "model.response.field=y"),
                Stream.of(settings))
            .map(Assignment::parse)
            .toList();
    return JobInference.infer(
        given,
        "/data.csv",
        JobFile.Overrides.NONE,
        Inputs.storage("t,the key: #1,y\n" + String.join("\n", rows)));
  }
}
