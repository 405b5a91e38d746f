package io.driftline.flink.operator;

import static io.driftline.monitor.incident.Fleet.MINUTE;
import static io.driftline.monitor.incident.Fleet.hosts;
import static io.driftline.monitor.incident.Fleet.told;
import static org.assertj.core.api.Assertions.assertThat;

import io.driftline.monitor.Incident;
import io.driftline.monitor.incident.Fleet;
import io.driftline.monitor.incident.GroupingSettings;
import io.driftline.monitor.incident.KeyReport;
import io.driftline.monitor.incident.Patience;
import java.util.List;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.Test;

/** When a step closes. Every alert here is of minute 100. */
class IncidentOperatorTest {
  private static final long STEP = 100 * MINUTE;
  private static final Patience LIVE = new Patience(10_000, 17 * MINUTE, MINUTE);

  @Test
  void theWatermarkClosesAStepAsItEndsAndItsRecordsAreNotLate() throws Exception {
    try (var harness = open(null, null, STEP)) {
      send(harness, failing(1));
      harness.processWatermark(STEP + MINUTE - 2);
      harness.setProcessingTime(STEP + 60 * MINUTE);
      assertThat(harness.extractOutputValues()).isEmpty();
      harness.processWatermark(STEP + MINUTE - 1);
      assertThat(harness.extractOutputStreamRecords())
          .singleElement()
          .satisfies(record -> assertThat(record.getTimestamp()).isEqualTo(STEP + MINUTE - 1));
    }
  }

  @Test
  void withNoLaterEventALiveAlertWaitsTenSeconds() throws Exception {
    try (var harness = open(LIVE, null, STEP)) {
      send(harness, failing(1));
      assertThat(secondsUntilARecord(harness)).isEqualTo(10);
    }
  }

  @Test
  void aStepThatKeepsGrowingWaitsAMinuteAndLaterAlertsJoin() throws Exception {
    try (var harness = open(LIVE, null, STEP)) {
      send(harness, Fleet.ofRegions("eu", "us").reports);
      for (KeyReport report : new Fleet().fail(hosts("eu", 24), 100, 0).reports) {
        harness.processElement(report, 0);
        pass(harness, 5);
      }
      assertThat(told(harness.extractOutputValues()))
          .containsExactly("100 open eu/* 12", "100 update eu/* 24");
    }
  }

  @Test
  void aBackfillWaitsForItsWatermarkUnlessThatStandsStill() throws Exception {
    try (var harness = open(LIVE, null, 100 * STEP)) {
      send(harness, failing(1));
      for (int minute = 0; minute < 5; minute++) {
        pass(harness, 60);
        harness.processWatermark(minute);
      }
      assertThat(secondsUntilARecord(harness)).isEqualTo(70);
    }
  }

  @Test
  void aRestoreKeepsAStepThatWasHalfHeard() throws Exception {
    List<KeyReport> reports = failing(60);
    OperatorSubtaskState stored;
    try (var harness = open(LIVE, null, STEP)) {
      send(harness, reports.subList(0, 150));
      stored = harness.snapshot(1, 0);
    }
    try (var harness = open(LIVE, stored, STEP + MINUTE)) {
      send(harness, reports.subList(150, 180));
      harness.processWatermark(Long.MAX_VALUE);
      assertThat(told(harness.extractOutputValues())).containsExactly("100 open eu/* 60");
    }
  }

  private static List<KeyReport> failing(int hosts) {
    return Fleet.ofRegions("eu", "us").fail(hosts("eu", hosts), 100, 0).reports;
  }

  private static OneInputStreamOperatorTestHarness<KeyReport, Incident> open(
      Patience patience, OperatorSubtaskState stored, long now) throws Exception {
    var harness =
        new OneInputStreamOperatorTestHarness<>(
            new IncidentOperator(Fleet.CLOCK, GroupingSettings.DEFAULT, patience, false));
    harness.setProcessingTime(now);
    if (stored != null) {
      harness.initializeState(stored);
    }
    harness.open();
    return harness;
  }

  private static void send(
      OneInputStreamOperatorTestHarness<KeyReport, Incident> harness, List<KeyReport> reports)
      throws Exception {
    for (KeyReport report : reports) {
      harness.processElement(report, 0);
    }
  }

  private static void pass(OneInputStreamOperatorTestHarness<?, ?> harness, int seconds)
      throws Exception {
    harness.setProcessingTime(harness.getProcessingTime() + 1000L * seconds);
  }

  private static int secondsUntilARecord(OneInputStreamOperatorTestHarness<?, ?> harness)
      throws Exception {
    int seconds = 0;
    for (; seconds < 1000 && harness.extractOutputValues().isEmpty(); seconds++) {
      pass(harness, 1);
    }
    return seconds;
  }
}
