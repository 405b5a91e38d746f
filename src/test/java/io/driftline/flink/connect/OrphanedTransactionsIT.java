package io.driftline.flink.connect;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftline.flink.connect.SinkAttempt.Checkpoint;
import io.driftline.testing.Await;
import io.driftline.testing.KafkaBroker;
import io.driftline.testing.SharedBroker;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.extension.ExtendWith;

/** A restored sink aborts every transaction that a dead attempt left open, and no other. */
@ExtendWith(SharedBroker.class)
class OrphanedTransactionsIT {
  private KafkaBroker broker;
  private String topic;

  @BeforeEach
  void createTopic(KafkaBroker shared, TestInfo test) {
    broker = shared;
    topic = test.getTestMethod().orElseThrow().getName();
    broker.createTopics(1, topic);
  }

  @Test
  void aReusedIdOfASubtaskThatIsGoneIsAborted() throws Exception {
    Checkpoint restored;
    try (SinkAttempt dead = new SinkAttempt(broker, topic, 2)) {
      restored = dead.write(1, "kept").commit();
      reuseIds(dead, 1);
    }
    try (SinkAttempt live = new SinkAttempt(broker, topic, 1, restored)) {
      live.write(0, "new").commit();
      assertSettled("kept", "new");
    }
  }

  /** From 3 subtasks to 2 and back, the third writer's ids are with the second committer. */
  @Test
  void aReusedIdIsAbortedWhenItsWriterAndCommitterAreRestoredApart() throws Exception {
    Checkpoint restored;
    try (SinkAttempt first = new SinkAttempt(broker, topic, 3)) {
      restored = first.commit();
    }
    try (SinkAttempt dead = new SinkAttempt(broker, topic, 2, restored)) {
      restored = dead.write(1, "kept").commit();
      reuseIds(dead, 1);
    }
    try (SinkAttempt live = new SinkAttempt(broker, topic, 3, restored)) {
      live.write(2, "new").commit();
      assertSettled("kept", "new");
    }
  }

  @Test
  void aReusedIdThatNoCommitterRemembersIsAborted() throws Exception {
    Checkpoint restored;
    try (SinkAttempt dead = new SinkAttempt(broker, topic, 2)) {
      restored = dead.checkpointDuringCommitOf(dead.write(1, "kept").checkpoint());
      reuseIds(dead, 1);
    }
    try (SinkAttempt live = new SinkAttempt(broker, topic, 1, restored)) {
      live.write(0, "new").commit();
      assertSettled("kept", "new");
    }
  }

  @Test
  void aWiderAttemptThatCompletedNoCheckpointLeavesNothingOpen() throws Exception {
    Checkpoint restored;
    try (SinkAttempt first = new SinkAttempt(broker, topic, 2)) {
      restored = first.write(1, "kept").commit();
    }
    try (SinkAttempt dead = new SinkAttempt(broker, topic, 3, restored)) {
      reuseIds(dead, 1);
      reuseIds(dead, 2);
    }
    try (SinkAttempt live = new SinkAttempt(broker, topic, 1, restored)) {
      live.write(0, "new").commit();
      assertSettled("kept", "new");
    }
  }

  @Test
  void whatTheCheckpointHasYetToCommitIsKept() throws Exception {
    Checkpoint restored;
    try (SinkAttempt dead = new SinkAttempt(broker, topic, 2)) {
      dead.write(1, "first").checkpoint();
      restored = dead.write(1, "second").checkpoint();
      dead.write(1, "lost").checkpoint();
    }
    try (SinkAttempt live = new SinkAttempt(broker, topic, 1, restored)) {
      live.write(0, "new").commit();
      assertSettled("first", "second", "new");
    }
  }

  /** From 2 subtasks to 1 and back, the first writer still lists an id that the second now uses. */
  @Test
  void anIdThatHasPassedToAnotherWriterIsLeftAlone() throws Exception {
    Checkpoint restored;
    try (SinkAttempt first = new SinkAttempt(broker, topic, 2)) {
      restored = first.checkpointDuringCommitOf(first.write(1, "kept").checkpoint());
    }
    try (SinkAttempt second = new SinkAttempt(broker, topic, 1, restored)) {
      restored = second.commit();
    }
    try (SinkAttempt live = new SinkAttempt(broker, topic, 2, restored)) {
      live.write(1, "new").commit();
      assertSettled("kept", "new");
    }
  }

  @Test
  void aCopyThatWritesToAnotherTopicLeavesTheOriginalAlone() throws Exception {
    broker.createTopics(1, topic + "-copy");
    // On a topic that has no producers, the connector itself aborts the original's transactions.
    broker.produce(topic + "-copy", 0, List.of("earlier"));
    try (SinkAttempt original = new SinkAttempt(broker, topic, 1)) {
      Checkpoint savepoint = original.write(0, "first").commit();
      original.write(0, "second").checkpoint();
      Checkpoint pending = original.write(0, "third").checkpoint();
      try (SinkAttempt copy = new SinkAttempt(broker, topic + "-copy", 1, savepoint)) {
        copy.commit();
      }
      original.complete(pending);
      assertSettled("first", "second", "third");
    }
  }

  /** The first checkpoint frees the committed ids, and the second leaves one of them open. */
  private static void reuseIds(SinkAttempt attempt, int subtask) throws Exception {
    attempt.write(subtask, "lost").checkpoint();
    attempt.write(subtask, "lost").checkpoint();
  }

  private void assertSettled(String... committed) {
    assertThat(broker.openTransactions()).filteredOn(id -> id.contains(topic)).isEmpty();
    // The broker ends transactions in the background, so a reader may not see their ends yet.
    broker.produce(topic, 0, List.of("end"));
    List<String> read =
        Await.value("the end", () -> broker.readCommitted(topic), all -> all.contains("end"));
    assertThat(read.subList(0, read.size() - 1)).containsExactly(committed);
  }
}
