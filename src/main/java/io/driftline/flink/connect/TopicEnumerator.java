package io.driftline.flink.connect;

import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.TimeUnit;
import org.apache.flink.api.connector.source.SourceEvent;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumState;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The connector's enumerator. If the job waits for watermarks, it also tells the readers twice a
 * second where the topic ends, and what its newest event is. A broker that does not answer thus
 * stops the wall clock from closing anything.
 */
final class TopicEnumerator implements SplitEnumerator<KafkaPartitionSplit, TopicState> {
  private static final Logger LOG = LoggerFactory.getLogger(TopicEnumerator.class);
  private static final long EVERY_MILLIS = 500;
  private static final long PATIENCE_SECONDS = 5;

  private final SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> connector;
  private final SplitEnumeratorContext<KafkaPartitionSplit> context;
  private final Properties settings;
  private final @Nullable String watchedTopic;
  private @Nullable Admin admin;
  private volatile NewestEvent newest;
  private boolean assigned;

  TopicEnumerator(
      SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> connector,
      SplitEnumeratorContext<KafkaPartitionSplit> context,
      Properties settings,
      @Nullable String watchedTopic,
      NewestEvent newest) {
    this.connector = connector;
    this.context = context;
    this.settings = settings;
    this.watchedTopic = watchedTopic;
    this.newest = newest;
  }

  @Override
  public void start() {
    connector.start();
    if (watchedTopic != null) {
      Admin client = Admin.create(settings);
      admin = client;
      context.callAsync(() -> ask(client, watchedTopic), this::tell, EVERY_MILLIS, EVERY_MILLIS);
    }
  }

  private EndOffsets ask(Admin client, String topic) throws Exception {
    NewestEvent known = newest;
    long asOf = System.currentTimeMillis();
    Map<TopicPartition, OffsetSpec> ends = new HashMap<>();
    client
        .describeTopics(List.of(topic))
        .allTopicNames()
        .get(PATIENCE_SECONDS, TimeUnit.SECONDS)
        .values()
        .stream()
        .flatMap(description -> description.partitions().stream())
        .forEach(
            part -> ends.put(new TopicPartition(topic, part.partition()), OffsetSpec.latest()));
    Map<Integer, Long> offsets = new HashMap<>();
    client
        .listOffsets(ends)
        .all()
        .get(PATIENCE_SECONDS, TimeUnit.SECONDS)
        .forEach((partition, end) -> offsets.put(partition.partition(), end.offset()));
    return new EndOffsets(asOf, offsets, known, false);
  }

  private void tell(@Nullable EndOffsets ends, @Nullable Throwable failure) {
    if (ends == null) {
      LOG.debug("The broker did not say where the topic ends.", failure);
      return;
    }
    EndOffsets told = new EndOffsets(ends.asOf(), ends.offsets(), ends.newest(), assigned);
    context.registeredReaders().keySet().forEach(to -> context.sendEventToSourceReader(to, told));
  }

  @Override
  public void handleSourceEvent(int subtask, SourceEvent event) {
    if (event instanceof EndOffsets.Reply reply) {
      assigned = true;
      NewestEvent known = newest;
      newest = known.orLater(reply.newest());
    } else {
      connector.handleSourceEvent(subtask, event);
    }
  }

  @Override
  public void handleSplitRequest(int subtask, @Nullable String host) {
    connector.handleSplitRequest(subtask, host);
  }

  @Override
  public void addSplitsBack(List<KafkaPartitionSplit> splits, int subtask) {
    connector.addSplitsBack(splits, subtask);
  }

  @Override
  public void addReader(int subtask) {
    connector.addReader(subtask);
  }

  @Override
  public TopicState snapshotState(long checkpoint) throws Exception {
    return new TopicState(connector.snapshotState(checkpoint), newest);
  }

  @Override
  public void notifyCheckpointComplete(long checkpoint) throws Exception {
    connector.notifyCheckpointComplete(checkpoint);
  }

  @Override
  public void close() throws IOException {
    if (admin != null) {
      admin.close(Duration.ZERO);
    }
    connector.close();
  }
}
