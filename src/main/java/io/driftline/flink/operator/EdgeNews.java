package io.driftline.flink.operator;

import io.driftline.learner.Action;
import io.driftline.learner.Event;
import io.driftline.shape.InputEdges;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;
import org.apache.flink.api.common.TaskInfo;
import org.apache.flink.runtime.io.network.api.writer.ResultPartitionWriter;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;

/**
 * Carries {@link InputEdges} to every subtask of a keyed operator, as one event for each key group.
 * A broadcast would be simpler, but Flink aligns all checkpoints of an operator that has one.
 */
final class EdgeNews {
  private static final String SOURCE = "\0edges";

  private EdgeNews() {}

  /** {@code position} says for how many key groups the key was chosen. */
  static Event of(InputEdges edges, String key, int keyGroups) {
    return new Event(key, 0, edges.pack(), Action.MEASURE, SOURCE, keyGroups);
  }

  /** For whichever of a task's outputs is the keyed one. */
  static void toEachKeyGroup(
      InputEdges edges, ResultPartitionWriter[] outputs, Consumer<Event> to) {
    int[] sizes =
        Arrays.stream(outputs)
            .mapToInt(ResultPartitionWriter::getNumTargetKeyGroups)
            .distinct()
            .toArray();
    for (int keyGroups : sizes) {
      BitSet reached = new BitSet(keyGroups);
      for (int number = 0; reached.nextClearBit(0) < keyGroups; number++) {
        String key = Integer.toString(number);
        int group = KeyGroupRangeAssignment.assignToKeyGroup(key, keyGroups);
        if (!reached.get(group)) {
          reached.set(group);
          to.accept(of(edges, key, keyGroups));
        }
      }
    }
  }

  static boolean is(Event event) {
    return event.source().equals(SOURCE);
  }

  /** A subtask heeds only the copy for its first key group. */
  static boolean isFor(Event news, TaskInfo task) {
    int keyGroups = task.getMaxNumberOfParallelSubtasks();
    int first =
        KeyGroupRangeAssignment.computeKeyGroupRangeForOperatorIndex(
                keyGroups, task.getNumberOfParallelSubtasks(), task.getIndexOfThisSubtask())
            .getStartKeyGroup();
    return news.position() == keyGroups
        && KeyGroupRangeAssignment.assignToKeyGroup(news.key(), keyGroups) == first;
  }
}
