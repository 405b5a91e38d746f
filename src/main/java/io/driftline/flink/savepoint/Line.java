package io.driftline.flink.savepoint;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.driftline.flink.HeldEvents.Held;
import io.driftline.flink.PendingDecisions;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A line of an export: what one operator keeps for one key. It has either {@code held} or any of
 * the rest. A part that the key does not have is left out.
 *
 * @param tracking the key's clock, counters and alert memory
 * @param timers event-time timers
 * @param wallTimers processing-time timers
 * @param smoothing filtered states that wait for smoothing, by number
 */
record Line(
    String key,
    @Nullable Posterior posterior,
    @Nullable ObjectNode tracking,
    @Nullable List<String> timers,
    @Nullable List<String> wallTimers,
    @Nullable Map<Long, double[]> smoothing,
    PendingDecisions.@Nullable Contents bandit,
    @Nullable List<Held> held) {
  static Line ofHeld(String key, List<Held> held) {
    return new Line(key, null, null, null, null, null, null, held);
  }
}
