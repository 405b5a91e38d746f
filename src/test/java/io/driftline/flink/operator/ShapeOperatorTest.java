package io.driftline.flink.operator;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftline.config.Job;
import io.driftline.config.JobFile;
import io.driftline.flink.ParsedSerializer;
import io.driftline.learner.Action;
import io.driftline.learner.Event;
import io.driftline.learner.Rejection;
import java.util.Arrays;
import java.util.List;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.Test;

class ShapeOperatorTest {
  private static final long DAY = Harness.DAY;

  @Test
  void aHotKeyCrossesTheShuffleOnceForEachStepAndCheckpoint() throws Exception {
    try (Stage stage = new Stage("sum", null)) {
      for (int i = 0; i < 10_000; i++) {
        stage.send(i % 2 * DAY, 1);
      }
      stage.snapshot();
      stage.send(0, 1);
      stage.watermark(2 * DAY);

      assertThat(stage.parts).isEqualTo(3);
      assertThat(stage.steps()).containsExactly("0 [5001.0]", "1 [5000.0]");
    }
  }

  @Test
  void eachEventForAClosedStepIsRejectedByNameAlsoAfterARestore() throws Exception {
    List<OperatorSubtaskState> saved;
    try (Stage stage = new Stage("sum", null)) {
      stage.send(0, 1);
      stage.send(DAY, 2);
      stage.watermark(DAY - 1);
      stage.send(5, 70);
      assertThat(stage.rejected()).map(Rejection::record).singleElement().asString().contains("70");
      saved = stage.snapshot();
    }
    try (Stage stage = new Stage("sum", saved)) {
      stage.send(6, 80);
      stage.send(7, 90);
      stage.send(DAY, 3);
      stage.watermark(3 * DAY);

      assertThat(stage.rejected()).map(Rejection::source).containsExactly("topic:6", "topic:7");
      assertThat(stage.rejected()).allMatch(late -> late.cause() == Rejection.Cause.LATE);
      assertThat(stage.steps()).containsExactly("1 [5.0]", "2 [0.0]");
    }
  }

  @Test
  void aStepThatWasOpenWhenTheSettingChangedIsRejectedWhole() throws Exception {
    List<OperatorSubtaskState> saved;
    try (Stage stage = new Stage("p95", null)) {
      stage.send(0, 1);
      saved = stage.snapshot();
    }
    try (Stage stage = new Stage("max", saved)) {
      stage.send(0, 2);
      stage.send(DAY, 3);
      stage.watermark(2 * DAY);

      assertThat(stage.rejected())
          .map(Rejection::reason)
          .singleElement()
          .asString()
          .contains("changed");
      assertThat(stage.steps()).containsExactly("1 [3.0]");
    }
  }

  @Test
  void aControlComesAfterTheStepsBeforeItAndBeforeItsOwn() throws Exception {
    try (Stage stage = new Stage("sum", null)) {
      stage.send(new Event("a", DAY + 5, new double[0], new Action.Mute(true), "", 0));
      stage.send(DAY, 2);
      stage.send(0, 1);
      stage.watermark(2 * DAY);

      assertThat(stage.steps()).containsExactly("0 [1.0]", "1 []", "1 [2.0]");
    }
  }

  @Test
  void aResetComesAfterItsStepAndEndsTheZeros() throws Exception {
    try (Stage stage = new Stage("sum", null)) {
      stage.send(0, 1);
      stage.send(new Event("a", 5, new double[0], new Action.Reset(), "", 0));
      stage.send(4 * DAY, 2);
      stage.watermark(6 * DAY);

      assertThat(stage.steps()).containsExactly("0 [1.0]", "0 []", "4 [2.0]", "5 [0.0]");
    }
  }

  @Test
  void aValueThatWouldSpoilItsStepIsRejectedAlone() throws Exception {
    try (Stage stage = new Stage("sum", null)) {
      stage.send(0, 1);
      stage.send(0, Double.POSITIVE_INFINITY);
      stage.send(Event.of("a", 0, 1, 2));
      stage.watermark(DAY);

      assertThat(stage.combine.getSideOutput(SideOutputs.REJECTED)).hasSize(2);
      assertThat(stage.steps()).containsExactly("0 [1.0]");
    }
  }

  /** The two operators, joined by hand, and without the edges of the input. */
  private static final class Stage implements AutoCloseable {
    final OneInputStreamOperatorTestHarness<Event, Event> combine;
    final KeyedOneInputStreamOperatorTestHarness<String, Event, Event> shape;
    int parts;

    Stage(String aggregate, List<OperatorSubtaskState> saved) throws Exception {
      Job job = JobFile.parse(Harness.LEVEL + "input: {aggregate: " + aggregate + "}");
      combine =
          new OneInputStreamOperatorTestHarness<>(new CombineOperator(job.stepPlan(), false, true));
      shape =
          new KeyedOneInputStreamOperatorTestHarness<>(
              new ShapeOperator(job, job.stepPlan()), Event::key, Types.STRING);
      combine.setup(new ParsedSerializer<>());
      shape.setup(new ParsedSerializer<>());
      if (saved != null) {
        combine.initializeState(saved.get(0));
        shape.initializeState(saved.get(1));
      }
      combine.open();
      shape.open();
    }

    void send(long time, double value) throws Exception {
      send(new Event("a", time, new double[] {value}, Action.MEASURE, "topic", time));
    }

    void send(Event event) throws Exception {
      combine.processElement(event, 0);
      shuffle();
    }

    void watermark(long time) throws Exception {
      combine.processWatermark(time);
      shuffle();
      shape.processWatermark(time);
    }

    List<OperatorSubtaskState> snapshot() throws Exception {
      combine.prepareSnapshotPreBarrier(1);
      shuffle();
      return List.of(combine.snapshot(1, 0), shape.snapshot(1, 0));
    }

    List<String> steps() {
      return shape.extractOutputValues().stream()
          .map(step -> step.time() / DAY + " " + Arrays.toString(step.values()))
          .toList();
    }

    List<Rejection> rejected() {
      return shape.getSideOutput(SideOutputs.REJECTED).stream()
          .map(StreamRecord::getValue)
          .toList();
    }

    private void shuffle() throws Exception {
      for (Event part : combine.extractOutputValues()) {
        parts++;
        shape.processElement(part, 0);
      }
      combine.getOutput().clear();
    }

    @Override
    public void close() throws Exception {
      combine.close();
      shape.close();
    }
  }
}
