package io.driftline.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftline.config.JobFile;
import io.driftline.io.Inputs;
import io.driftline.learner.Rejection;
import io.driftline.testing.SeriesRun;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Ticks, zeros and silence alerts keep the clock's calendar. 5 January 2024 was a Friday. */
class ClosedDaysTest {
  private static final String WEEKDAYS = "days: [mon, tue, wed, thu, fri]";
  private static final String JOB =
      """
      input: {file: a.csv, time: t}
      clock: {%s}
      monitor: {%s}
      model: {response: {field: y, family: poisson}, components: [{type: trend}]}
      """;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1d | gaps: zero | 04T00:00 | 10T00:00 | 05T00:00 08T00:00 09T00:00",
        "1d | heartbeat: 1d | 05T00:00 | 08T23:00 | ''",
        "1d | heartbeat: 2d | 04T00:00 | 15T00:00 | 08T00:00 10T00:00 12T00:00",
        "1d | heartbeat: 1w | 05T00:00 | 22T00:00 | 12T00:00 19T00:00",
        "1d | heartbeat: 10h | 05T09:00 | 08T16:00 | 05T19:00 08T05:00 08T15:00",
        "1h | gaps: zero | 05T22:00 | 08T02:00 | 05T23:00 08T00:00 08T01:00",
        "1h | heartbeat: 90min | 05T22:00 | 08T04:00 | 05T23:30 08T01:00 08T02:30"
      })
  void ticksSkipClosedDays(String step, String monitor, String last, String next, String ticks) {
    SeriesRun run = new SeriesRun(JOB.formatted("step: " + step + ", " + WEEKDAYS, monitor));
    run.add(january(last), 3).add(january(next), 3);

    assertThat(String.join(" ", ticks(run, 8, 16))).isEqualTo(ticks);
  }

  @ParameterizedTest
  @CsvSource({"gaps: zero, 02-29 03-31 04-30 05-31 06-30", "heartbeat: 2mo, 03-31 05-31"})
  void ticksFallOnMonthEnds(String monitor, String ticks) {
    SeriesRun run = new SeriesRun(JOB.formatted("step: 1mo, origin: 2020-06-30", monitor));
    run.add(january("31T00:00"), 3).add(Instant.parse("2024-07-31T00:00:00Z").toEpochMilli(), 3);

    assertThat(String.join(" ", ticks(run, 5, 10))).isEqualTo(ticks);
  }

  @Test
  void onlyOpenDaysMakeASilence() {
    SeriesRun run =
        new SeriesRun(JOB.formatted("step: 1d, " + WEEKDAYS, "heartbeat: 1d, silence-ticks: 2"));
    for (String day : List.of("05", "08", "11", "17")) {
      run.add(january(day + "T00:00"), 3);
    }

    assertThat(run.alerts)
        .extracting(Alert::time)
        .containsExactly(january("10T00:00"), january("15T00:00"));
  }

  @Test
  void aMeasurementOnAClosedDayIsRejectedByNameAndTeachesNothing() {
    String job = JOB.formatted("step: 1d, " + WEEKDAYS, "");
    SeriesRun run = new SeriesRun(job).add(january("05T00:00"), 3).add(january("06T12:00"), 900);

    assertThat(run.rejections).singleElement().asString().contains("Saturday", "clock.days");
    assertThat(run.estimates).hasSize(1);
    assertThat(
            Inputs.rejections(Inputs.read(JobFile.parse(job), "t,y\n2024-01-05,3\n2024-01-07,3\n")))
        .singleElement()
        .matches(one -> one.cause() == Rejection.Cause.BAD_TIME && one.reason().contains("Sunday"));
  }

  private static List<String> ticks(SeriesRun run, int from, int to) {
    return run.intervals.stream()
        .filter(interval -> interval.kind() == Interval.Kind.TICK)
        .map(interval -> Instant.ofEpochMilli(interval.time()).toString().substring(from, to))
        .toList();
  }

  private static long january(String time) {
    return Instant.parse("2024-01-" + time + ":00Z").toEpochMilli();
  }
}
