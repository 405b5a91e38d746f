package io.driftline.flink;

import io.driftline.bandit.JoinStore;
import io.driftline.bandit.Ticket;
import java.io.IOException;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.util.FlinkRuntimeException;
import org.apache.flink.util.function.SupplierWithException;
import org.apache.flink.util.function.ThrowingRunnable;
import org.jspecify.annotations.Nullable;

/** The current key's pending decisions in keyed state. The names are part of every savepoint. */
final class BanditStore implements JoinStore {
  private static final TypeInformation<byte[]> BYTES =
      PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO;

  private final BanditCodec codec = new BanditCodec();
  private final ValueState<byte[]> key;
  private final MapState<String, byte[]> tickets;
  private final MapState<Long, byte[]> queue;

  BanditStore(RuntimeContext runtime) {
    key = runtime.getState(new ValueStateDescriptor<>("bandit-key", BYTES));
    tickets = runtime.getMapState(new MapStateDescriptor<>("bandit-tickets", Types.STRING, BYTES));
    queue = runtime.getMapState(new MapStateDescriptor<>("bandit-queue", Types.LONG, BYTES));
  }

  BanditKey key() throws IOException {
    byte[] bytes = key.value();
    return bytes == null ? new BanditKey() : codec.readKey(bytes);
  }

  void putKey(BanditKey changed) throws IOException {
    key.update(codec.write(changed));
  }

  void removeKey() {
    key.clear();
  }

  @Override
  public @Nullable Ticket ticket(String id) {
    byte[] bytes = read(() -> tickets.get(id));
    return bytes == null ? null : read(() -> codec.readTicket(bytes));
  }

  @Override
  public void putTicket(String id, Ticket ticket) {
    write(() -> tickets.put(id, codec.write(ticket)));
  }

  @Override
  public void removeTicket(String id) {
    write(() -> tickets.remove(id));
  }

  @Override
  public Slot slot(long place) {
    return read(() -> codec.readSlot(queue.get(place)));
  }

  @Override
  public void putSlot(long place, Slot slot) {
    write(() -> queue.put(place, codec.write(slot)));
  }

  @Override
  public void removeSlot(long place) {
    write(() -> queue.remove(place));
  }

  private static <T> T read(SupplierWithException<T, Exception> access) {
    try {
      return access.get();
    } catch (Exception e) {
      throw new FlinkRuntimeException("pending decisions cannot be read: " + e.getMessage(), e);
    }
  }

  private static void write(ThrowingRunnable<Exception> access) {
    ThrowingRunnable.unchecked(access).run();
  }
}
