package io.driftline.flink.connect;

import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.connector.kafka.sink.KafkaWriterState;
import org.apache.flink.connector.kafka.sink.TwoPhaseCommittingStatefulSink.PrecommittingStatefulSinkWriter;

/**
 * The connector's writer, which aborts {@link OrphanedTransactions} just before its first snapshot.
 *
 * <p>Any earlier, an open transaction may be one that the restored checkpoint has yet to commit: a
 * writer's state has no epochs to tell them apart, and the committer may be in another task. But
 * committers commit while they are restored, and Flink starts no checkpoint until every task is.
 * Any later, it may be the writer's own, since a snapshot frees the restored ids for reuse.
 */
@SuppressWarnings("try") // As Flink declares close.
final class RestoredKafkaWriter<T>
    implements PrecommittingStatefulSinkWriter<T, KafkaWriterState, KafkaCommittable> {
  private final PrecommittingStatefulSinkWriter<T, KafkaWriterState, KafkaCommittable> writer;
  private final OrphanedTransactions orphans;
  private Set<String> spared;

  RestoredKafkaWriter(
      PrecommittingStatefulSinkWriter<T, KafkaWriterState, KafkaCommittable> writer,
      Collection<KafkaWriterState> restored,
      OrphanedTransactions orphans) {
    this.writer = writer;
    this.orphans = orphans;
    spared = OrphanedTransactions.sparedIds(restored);
  }

  @Override
  public List<KafkaWriterState> snapshotState(long checkpointId) throws IOException {
    if (!spared.isEmpty()) {
      orphans.abort(spared);
      spared = Set.of();
    }
    return writer.snapshotState(checkpointId);
  }

  @Override
  public void write(T element, Context context) throws IOException, InterruptedException {
    writer.write(element, context);
  }

  @Override
  public void writeWatermark(Watermark watermark) throws IOException, InterruptedException {
    writer.writeWatermark(watermark);
  }

  @Override
  public void flush(boolean endOfInput) throws IOException, InterruptedException {
    writer.flush(endOfInput);
  }

  @Override
  public Collection<KafkaCommittable> prepareCommit() throws IOException, InterruptedException {
    return writer.prepareCommit();
  }

  @Override
  public void close() throws Exception {
    writer.close();
  }
}
