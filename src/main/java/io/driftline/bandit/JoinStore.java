package io.driftline.bandit;

import io.driftline.Internal;
import org.jspecify.annotations.Nullable;

/** One key's tickets by id, and a queue of them by age. Only ever read by key, never scanned. */
@Internal
public interface JoinStore {
  /**
   * A place in the queue.
   *
   * @param id null once its ticket has gone
   * @param since when its wait began
   */
  record Slot(@Nullable String id, long since) {}

  @Nullable Ticket ticket(String id);

  void putTicket(String id, Ticket ticket);

  void removeTicket(String id);

  Slot slot(long place);

  void putSlot(long place, Slot slot);

  void removeSlot(long place);
}
