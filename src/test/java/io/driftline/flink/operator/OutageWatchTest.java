package io.driftline.flink.operator;

import static io.driftline.monitor.Incident.Status.OPEN;
import static io.driftline.monitor.Incident.Status.RESOLVED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.driftline.learner.Clock;
import io.driftline.learner.Event;
import io.driftline.monitor.Alert;
import io.driftline.monitor.Incident;
import java.time.DayOfWeek;
import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.Test;

class OutageWatchTest {
  @Test
  void eachOutageIsOneAlertAndOneIncident() throws Exception {
    try (var harness = watch()) {
      harness.open();
      for (long second = 0; second < 300; second++) {
        harness.setProcessingTime(1000 * second);
        if (second <= 50 || second == 200) {
          harness.processElement(true, 0);
        }
      }
      List<Alert> alerts = harness.extractOutputValues();
      assertThat(alerts).extracting(Alert::time).containsExactly(80_000L, 230_000L);
      assertThat(alerts).extracting(Alert::id).doesNotHaveDuplicates();
      assertThat(alerts.get(0).reason()).contains("3 heartbeats");
      assertThat(incidents(harness))
          .extracting(Incident::id, Incident::status, Incident::start, Incident::end)
          .containsExactly(
              tuple(alerts.get(0).id(), OPEN, 80_000L, Event.NO_TIME),
              tuple(alerts.get(0).id(), RESOLVED, 80_000L, 200_000L),
              tuple(alerts.get(1).id(), OPEN, 230_000L, Event.NO_TIME));
    }
  }

  @Test
  void anOutageOutlastsARestartAndNothingElseIsStored() throws Exception {
    OperatorSubtaskState stored;
    String id;
    try (var harness = watch()) {
      harness.open();
      assertThat(harness.snapshot(1, 0).hasState()).isFalse();
      harness.setProcessingTime(40_000);
      id = harness.extractOutputValues().get(0).id();
      stored = harness.snapshot(2, 0);
    }
    try (var harness = watch()) {
      harness.initializeState(stored);
      harness.open();
      harness.setProcessingTime(100_000);
      harness.processElement(true, 0);

      assertThat(harness.extractOutputValues()).isEmpty();
      assertThat(incidents(harness))
          .extracting(Incident::id, Incident::status, Incident::start)
          .containsExactly(tuple(id, RESOLVED, 40_000L));
      assertThat(harness.snapshot(3, 0).hasState()).isFalse();
    }
  }

  @Test
  void closedDaysAreNoPartOfAnOutage() throws Exception {
    long hour = 3_600_000;
    Clock weekdays = Clock.grid("1h").withDays(EnumSet.range(DayOfWeek.MONDAY, DayOfWeek.FRIDAY));
    try (var harness =
        new OneInputStreamOperatorTestHarness<>(new OutageWatch(3 * hour, hour, weekdays))) {
      // Friday 2 January 1970, at 23:00.
      harness.setProcessingTime(47 * hour);
      harness.open();
      for (long hours = 48; hours < 120; hours++) {
        harness.setProcessingTime(hours * hour);
      }

      assertThat(harness.extractOutputValues())
          .extracting(alert -> Instant.ofEpochMilli(alert.time()).toString(), Alert::score)
          .containsExactly(tuple("1970-01-05T02:00:00Z", 3.0));
    }
  }

  private static OneInputStreamOperatorTestHarness<Boolean, Alert> watch() throws Exception {
    return new OneInputStreamOperatorTestHarness<>(new OutageWatch(30_000, 10_000, Clock.EVENT));
  }

  private static List<Incident> incidents(OneInputStreamOperatorTestHarness<Boolean, Alert> watch) {
    return watch.getSideOutput(SideOutputs.INCIDENTS).stream().map(StreamRecord::getValue).toList();
  }
}
