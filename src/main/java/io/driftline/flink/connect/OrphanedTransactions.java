package io.driftline.flink.connect;

import io.driftline.config.Kafka;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.Serializable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import org.apache.flink.connector.kafka.sink.KafkaWriterState;
import org.apache.flink.connector.kafka.sink.internal.CheckpointTransaction;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.errors.TransactionalIdNotFoundException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Aborts the transactions of a dead attempt that the connector leaves open (FLINK-40626).
 *
 * <p>A restored writer spares the ids that its checkpoint lists as precommitted. But ids are
 * pooled: the dead attempt may have committed one, and begun another transaction under it. Nobody
 * ends that one, and it holds up every {@code read_committed} reader of the topic.
 */
record OrphanedTransactions(Kafka cluster, String topic) implements Serializable {
  private static final Logger LOG = LoggerFactory.getLogger(OrphanedTransactions.class);

  /**
   * The ids that a writer restored with these states spares. A state may still list an id that a
   * rescaling has since given to another writer, which may be using it, so those are left out.
   */
  static Set<String> sparedIds(Collection<KafkaWriterState> states) {
    List<String> owned =
        states.stream()
            .map(state -> state.getTransactionalIdPrefix() + "-" + state.getOwnedSubtaskId() + "-")
            .toList();
    return states.stream()
        .flatMap(state -> state.getPrecommittedTransactionalIds().stream())
        .map(CheckpointTransaction::getTransactionalId)
        .filter(id -> owned.contains(id.substring(0, id.lastIndexOf('-') + 1)))
        .collect(Collectors.toSet());
  }

  /** Aborts what is open on the topic under these ids, none of which the job may still need. */
  void abort(Set<String> ids) throws IOException {
    Admin admin = Admin.create(KafkaConnectors.properties(cluster, Map.of()));
    try {
      var descriptions = admin.describeTransactions(ids);
      List<String> orphans = new ArrayList<>();
      for (String id : ids) {
        if (isOpenOnTopic(descriptions.description(id))) {
          orphans.add(id);
        }
      }
      if (!orphans.isEmpty()) {
        LOG.info("Aborting the transactions {}, which an earlier attempt left open", orphans);
        admin.fenceProducers(orphans).all().get();
      }
    } catch (ExecutionException e) {
      throw new IOException(
          "cannot end the transactions that an earlier attempt may have left open: " + ids,
          e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while ending the transactions " + ids);
    } finally {
      // A cancelled task must not wait for the broker.
      admin.close(Duration.ZERO);
    }
  }

  /** One on another topic may belong to the job whose savepoint this one was started from. */
  private boolean isOpenOnTopic(KafkaFuture<TransactionDescription> description)
      throws ExecutionException, InterruptedException {
    try {
      TransactionDescription transaction = description.get();
      return transaction.state() == TransactionState.ONGOING
          && transaction.topicPartitions().stream().anyMatch(part -> part.topic().equals(topic));
    } catch (ExecutionException e) {
      if (e.getCause() instanceof TransactionalIdNotFoundException) {
        return false;
      }
      throw e;
    }
  }
}
