package io.driftline.flink.operator;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftline.monitor.Alert;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.Test;

class OutageWatchTest {
  @Test
  void alertsOnceForEachOutage() throws Exception {
    try (var harness = new OneInputStreamOperatorTestHarness<>(new OutageWatch(30_000, 10_000))) {
      harness.open();
      for (long second = 0; second < 300; second++) {
        harness.setProcessingTime(1000 * second);
        if (second <= 50 || second == 200) {
          harness.processElement(true, 0);
        }
      }
      assertThat(harness.extractOutputValues())
          .extracting(Alert::time)
          .containsExactly(80_000L, 230_000L);
    }
  }
}
