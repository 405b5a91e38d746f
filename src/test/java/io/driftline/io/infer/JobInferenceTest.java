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
    assertThat(job.clock()).isEqualTo(new Clock(Span.parse(step), Clock.Mode.GRID, zone));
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
