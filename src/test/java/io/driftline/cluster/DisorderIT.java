package io.driftline.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Rig.Shared.class)
class DisorderIT {
  private static final String FIELDS = "\"x\":0,\"y\":20";

  @Test
  void anIdlePartitionAndStrayTimesNeitherStallNorHarmOtherKeys(Rig rig) {
    Run run = new Run(rig, "stray", Workload.SERIES, Workload.PARTITIONS + 1);
    run.edit("idle-after: 1h", "idle-after: 5s");
    run.feedUntil(60);
    // One is far past the wall clock. The other is not, but is a month ahead of all else.
    rig.broker.produce(
        run.topic,
        1,
        List.of(
            "{\"key\":\"k98\",\"time\":\"2999-01-01T00:00:00Z\"," + FIELDS + "}",
            Workload.event(99, 30 * 24 * 60, FIELDS)));
    run.feedAll();
    run.start(2);

    List<String> output = run.finish();
    assertThat(output)
        .filteredOn(r -> r.contains("k98"))
        .singleElement()
        .asString()
        .contains("future");
    Outputs.assertSame(learnt(output), learnt(rig.undisturbed(Workload.SERIES)));
  }

  @Test
  void aBackfillWithSkewedPartitionsHoldsFewEventsAndMakesNoneLate(Rig rig) {
    // Partition 0 covers the same days in a fortieth of the records, so it would run far ahead.
    int minutes = 8000;
    int busyKeys = 40;
    Run run = new Run(rig, "skewed", Workload.SERIES, 2);
    run.edit("lateness: 3min", "lateness: 3min\n  late: reject\n  max-held: " + minutes / 2);
    run.edit("state: {cache-keys: 3}", "");
    run.edit("output:", "output:\n  estimate-every: 1d");
    run.edit("intervals: " + run.topic + "-intervals, ", "");
    List<String> sparse = new ArrayList<>();
    List<String> busy = new ArrayList<>();
    for (int minute = 0; minute <= minutes; minute++) {
      sparse.add(Workload.event(0, minute, FIELDS));
      for (int key = 1; key <= busyKeys; key++) {
        busy.add(Workload.event(key, minute, FIELDS));
      }
    }
    rig.broker.produce(run.topic, 0, sparse);
    rig.broker.produce(run.topic, 1, busy);
    IntStream.range(0, 2)
        .forEach(
            p ->
                rig.broker.produce(
                    run.topic, p, List.of(Workload.event(50 + p, minutes + 60, FIELDS))));
    run.start(2);

    // Each key falls silent after its last event.
    List<String> alerts = rig.broker.awaitCommitted(run.topic + "-alerts", busyKeys + 1);
    run.job.stop();
    assertThat(run.committed("rejected").size()).isZero();
    assertThat(alerts)
        .hasSize(busyKeys + 1)
        .allMatch(r -> r.contains(Workload.time(minutes + 3).toString()));
  }

  private static List<String> learnt(List<String> output) {
    return output.stream().filter(record -> !record.startsWith("rejected")).toList();
  }
}
