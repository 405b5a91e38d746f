package io.driftline.flink.operator;

import static io.driftline.flink.operator.Harness.LEVEL;
import static org.assertj.core.api.Assertions.assertThat;

import io.driftline.config.JobFile;
import io.driftline.learner.Event;
import io.driftline.learner.Rejection;
import java.util.stream.IntStream;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.state.rocksdb.EmbeddedRocksDBStateBackend;
import org.apache.flink.streaming.api.operators.KeyedProcessOperator;
import org.junit.jupiter.api.Test;

class HoldFunctionTest {
  private static Harness<Event> hold(String jobFile, OperatorSubtaskState restored)
      throws Exception {
    return new Harness<>(
        new KeyedProcessOperator<>(new HoldFunction(JobFile.parse(jobFile))),
        new EmbeddedRocksDBStateBackend(false),
        restored);
  }

  @Test
  void releasesInTimeOrderAndThenInOrderOfArrival() throws Exception {
    OperatorSubtaskState snapshot;
    try (Harness<Event> job = hold(LEVEL, null)) {
      job.send("a", 3, 2001);
      for (int i = 1; i <= 2000; i++) {
        job.send("a", 2, i);
      }
      job.send("a", 1, 0);
      assertThat(job.output()).isEmpty();
      snapshot = job.snapshot();
    }
    try (Harness<Event> job = hold(LEVEL, snapshot)) {
      job.watermark(3);
      job.send("a", 0, 2002);
      assertThat(job.output())
          .extracting(event -> (int) event.values()[0])
          .containsExactlyElementsOf(IntStream.rangeClosed(0, 2002).boxed().toList());
    }
  }

  @Test
  void rejectsPastTheLimitUntilThereIsRoomAgain() throws Exception {
    try (Harness<Event> job = hold(LEVEL + "input: {max-held: 2}", null)) {
      for (int day = 1; day <= 3; day++) {
        job.send("a", day, day);
      }
      job.send("b", 1, 0);
      job.watermark(1);
      job.send("a", 4, 4);
      job.watermark(9);

      assertThat(job.rejections()).containsExactly(Rejection.Cause.LIMIT);
      assertThat(job.output())
          .extracting(event -> event.values()[0])
          .containsExactlyInAnyOrder(0.0, 1.0, 2.0, 4.0);
    }
  }

  @Test
  void neverReadsHeldValuesAsOtherFields() throws Exception {
    OperatorSubtaskState snapshot;
    try (Harness<Event> job = hold(LEVEL, null)) {
      job.send("a", 1, 5);
      snapshot = job.snapshot();
    }
    try (Harness<Event> job = hold(LEVEL.replace("field: y", "field: z"), snapshot)) {
      job.watermark(1);
      assertThat(job.output()).isEmpty();
      assertThat(job.rejections()).containsExactly(Rejection.Cause.MISSING_FIELD);
    }
  }
}
