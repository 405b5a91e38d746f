package io.driftline.flink.savepoint;

import io.driftline.flink.PoolGraph;
import io.driftline.flink.operator.PoolOperator;
import io.driftline.io.UnusableInputException;
import java.io.IOException;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.core.fs.Path;
import org.apache.flink.state.api.OperatorIdentifier;
import org.apache.flink.state.api.OperatorTransformation;
import org.apache.flink.state.api.SavepointWriter;
import org.apache.flink.state.api.output.TaggedOperatorSubtaskState;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.BoundedOneInput;
import org.apache.flink.streaming.api.operators.Output;
import org.apache.flink.streaming.api.operators.SimpleOperatorFactory;
import org.apache.flink.streaming.api.operators.StreamMap;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.jspecify.annotations.Nullable;

/** A savepoint in the making. It appears whole or not at all, and never replaces anything. */
final class NewSavepoint {
  private final StreamExecutionEnvironment environment;
  private final Path path;
  private final int maxParallelism;
  private final SavepointWriter writer;

  /** Starts from the operators of {@code base}, if there is one. */
  NewSavepoint(
      StreamExecutionEnvironment environment,
      String place,
      int maxParallelism,
      @Nullable String base)
      throws IOException {
    this.environment = environment;
    this.maxParallelism = maxParallelism;
    path = FlinkPaths.of(place);
    if (path.getFileSystem().exists(path) && path.getFileSystem().listStatus(path).length > 0) {
      throw new UnusableInputException(
          place + " is not an empty folder: choose a new one for the savepoint");
    }
    writer =
        base == null
            ? SavepointWriter.newSavepoint(environment, maxParallelism)
            : SavepointWriter.fromExistingSavepoint(environment, FlinkPaths.of(base).toString());
  }

  <I, O> SnapshotOperator<I, O> operator(KeyedProcessFunction<String, I, O> function) {
    return new SnapshotOperator<>(function, path);
  }

  /** Stores the state of a pool's members and groups, whose uids end in the suffix. */
  PoolGraph.Keeping keepingPool(String suffix) {
    return new PoolGraph.Keeping(new Keeper(path), (uid, operator) -> put(uid + suffix, operator));
  }

  /** Stores the state of an {@link #operator} under a uid, in place of what the base has there. */
  void put(String uid, SingleOutputStreamOperator<?> operator) {
    operator.setMaxParallelism(maxParallelism);
    remove(uid);
    writer.withOperator(
        OperatorIdentifier.forUid(uid),
        OperatorTransformation.bootstrapWith(operator.getSideOutput(SnapshotOperator.SNAPSHOTS))
            .setMaxParallelism(maxParallelism)
            .transform((timestamp, folder) -> SimpleOperatorFactory.of(new HandOver())));
  }

  void remove(String uid) {
    writer.removeOperator(OperatorIdentifier.forUid(uid));
  }

  JobExecutionResult write(String jobName) throws Exception {
    writer.write(path.toString());
    return FlinkPaths.undoingOnFailure(path, () -> environment.execute(jobName));
  }

  private record Keeper(Path savepoint) implements PoolOperator.Keeper {
    @Override
    public <T> void keep(AbstractStreamOperator<T> operator, Output<StreamRecord<T>> output)
        throws Exception {
      SnapshotOperator.snapshot(operator, output, savepoint);
    }
  }

  /** Gives the writer snapshots that are already taken. */
  private static final class HandOver
      extends StreamMap<TaggedOperatorSubtaskState, TaggedOperatorSubtaskState>
      implements BoundedOneInput {
    private static final long serialVersionUID = 1;

    HandOver() {
      super(snapshot -> snapshot);
    }

    @Override
    public void endInput() {}
  }
}
