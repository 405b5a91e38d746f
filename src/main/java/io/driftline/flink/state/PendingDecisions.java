package io.driftline.flink.state;

import io.driftline.bandit.JoinStore.Slot;
import io.driftline.bandit.Ticket;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.jspecify.annotations.Nullable;

/** All that a bandit keeps for the current key beside its posterior, for exports and imports. */
public final class PendingDecisions {
  private final BanditStore store;
  private final BanditCodec codec = new BanditCodec();

  /** The queue's requests, oldest first, and where the queue and the key's timer stand. */
  public record Contents(BanditKey status, List<Request> requests) {}

  /** A place in the queue. It has no id and no ticket once the ticket has gone. */
  public record Request(@Nullable String id, long since, @Nullable Ticket ticket) {}

  public PendingDecisions(RuntimeContext runtime) {
    store = new BanditStore(runtime, new CurrentKey());
  }

  /** Null if the key has nothing of the kind. */
  public @Nullable Contents read() throws IOException {
    BanditKey key = store.key();
    if (Arrays.equals(codec.write(key), codec.write(new BanditKey()))) {
      return null;
    }
    List<Request> requests = new ArrayList<>();
    for (long place = key.cursor.oldest; place < key.cursor.next; place++) {
      Slot slot = store.slot(place);
      requests.add(
          new Request(slot.id(), slot.since(), slot.id() == null ? null : store.ticket(slot.id())));
    }
    return new Contents(key, requests);
  }

  public void write(Contents contents) throws IOException {
    store.putKey(contents.status());
    long place = contents.status().cursor.oldest;
    for (Request request : contents.requests()) {
      store.putSlot(place++, new Slot(request.id(), request.since()));
      if (request.id() != null && request.ticket() != null) {
        store.putTicket(request.id(), request.ticket());
      }
    }
  }
}
