package io.driftline.bandit;

import io.driftline.Internal;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A store on the heap, for replaying a log. */
@Internal
public final class MemoryJoinStore implements JoinStore {
  private final Map<String, Ticket> tickets = new HashMap<>();
  private final Map<Long, Slot> slots = new HashMap<>();

  int size() {
    return tickets.size() + slots.size();
  }

  @Override
  public @Nullable Ticket ticket(String id) {
    return tickets.get(id);
  }

  @Override
  public void putTicket(String id, Ticket ticket) {
    tickets.put(id, ticket);
  }

  @Override
  public void removeTicket(String id) {
    tickets.remove(id);
  }

  @Override
  public Slot slot(long place) {
    return Objects.requireNonNull(slots.get(place));
  }

  @Override
  public void putSlot(long place, Slot slot) {
    slots.put(place, slot);
  }

  @Override
  public void removeSlot(long place) {
    slots.remove(place);
  }
}
