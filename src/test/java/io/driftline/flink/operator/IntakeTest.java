package io.driftline.flink.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.driftline.config.JobFile;
import io.driftline.learner.Event;
import io.driftline.learner.Parsed;
import io.driftline.learner.Skipped;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.state.hashmap.HashMapStateBackend;
import org.junit.jupiter.api.Test;

class IntakeTest {
  /** An event without a key stands for three records that the source left out. */
  private static Harness<Event> intake(String input, OperatorSubtaskState restored)
      throws Exception {
    Intake<Event> intake =
        new Intake<>(
            JobFile.parse(Harness.LEVEL + "input: {" + input + "}"),
            event -> event.key().isEmpty() ? new Skipped(3) : (Parsed) event,
            false);
    return new Harness<>(new IntakeOperator<>(intake), new HashMapStateBackend(), restored);
  }

  @Test
  void aResumedRunCountsEachSkippedRecordOnce() throws Exception {
    String input = "file: data, time: t, where: {a: 1}";
    OperatorSubtaskState checkpoint;
    try (Harness<Event> first = intake(input, null)) {
      first.send("", 0);
      checkpoint = first.snapshot();
      first.send("", 1);
      assertThat(first.count("skipped")).isEqualTo(6);
    }
    Harness<Event> resumed = intake(input, checkpoint);
    try (resumed) {
      resumed.send("", 1);
    }
    var totals = resumed.flink.getEnvironment().getAccumulatorRegistry().getUserMap();
    assertThat(totals.get(Total.SKIPPED.accumulator()).getLocalValue()).isEqualTo(6.0);
  }

  @Test
  void aProgramsEventsAreSelectedByTheirKeys() throws Exception {
    try (Harness<Event> lone = intake("key: shop, where: {shop: [1, 2]}", null);
        Harness<Event> parts = intake("key: [shop, tags], where: {tags.env: prod}", null)) {
      lone.send("2", 0, 5);
      lone.send("3", 0, 6);
      parts.send("{\"shop\":\"1\",\"tags\":{\"env\":\"test\"}}", 0, 7);
      parts.send("{\"shop\":\"1\",\"tags\":{\"env\":\"prod\"}}", 0, 8);
      assertThat(lone.output()).extracting(event -> event.values()[0]).containsExactly(5.0);
      assertThat(parts.output()).extracting(event -> event.values()[0]).containsExactly(8.0);
      assertThat(lone.count("skipped")).isOne();
    }
    assertThatThrownBy(() -> intake("key: shop, where: {status: paid}", null))
        .hasMessageContainingAll("input.where", "'status'", "attach");
  }
}
