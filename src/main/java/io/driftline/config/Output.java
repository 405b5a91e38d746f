package io.driftline.config;

import io.driftline.Internal;
import io.driftline.learner.Span;
import java.io.Serializable;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Where records go.
 *
 * @param directory an absolute path or a URI; null if the output is Kafka
 * @param streams the streams to write; the others are never computed
 * @param estimateEvery the least time between a key's estimates; null for one at each update
 */
@Internal
public record Output(
    @Nullable String directory,
    Format format,
    @Nullable KafkaOutput kafka,
    Set<Stream> streams,
    @Nullable Span estimateEvery)
    implements Serializable {
  /** The form of output files; its name in lower case is their extension. */
  public enum Format {
    JSONL,
    CSV
  }

  /**
   * Topics to write.
   *
   * @param transactionPrefix what sets this job's transactions apart; null to derive it from the
   *     topic
   */
  public record KafkaOutput(
      Kafka cluster, Map<Stream, Topic> topics, @Nullable String transactionPrefix)
      implements Serializable {}

  /** One stream's topic. */
  public record Topic(String name, Guarantee guarantee) implements Serializable {}

  /** Exactly-once records show after a checkpoint; at-least-once records show at once. */
  public enum Guarantee {
    EXACTLY_ONCE,
    AT_LEAST_ONCE
  }
}
