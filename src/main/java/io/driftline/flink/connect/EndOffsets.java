package io.driftline.flink.connect;

import java.util.Map;
import org.apache.flink.api.connector.source.SourceEvent;

/**
 * Where the topic's partitions ended at one moment, open transactions included.
 *
 * @param asOf the wall clock just before the broker was asked
 * @param newest what the readers had reported by then
 * @param assigned whether the partitions have been handed out
 */
record EndOffsets(long asOf, Map<Integer, Long> offsets, NewestEvent newest, boolean assigned)
    implements SourceEvent {

  /** A reader's question, with what it has seen. */
  record Request(NewestEvent newest, boolean hasPartitions) implements SourceEvent {}
}
