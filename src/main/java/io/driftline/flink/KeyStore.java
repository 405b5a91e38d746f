package io.driftline.flink;

import io.driftline.config.Job;
import io.driftline.learner.KeyState;
import io.driftline.learner.Layout;
import java.io.IOException;
import java.util.function.Consumer;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.ValueState;
import org.jspecify.annotations.Nullable;

/** The state of the current key, from the cache if there is one and else from the backend. */
final class KeyStore {
  private static final double HEAP_SHARE = 0.4;
  private static final int BYTES_AROUND_POSTERIOR = 320;
  private static final int MOST_KEYS = 50_000_000;

  private final Job job;
  private final KeyStateSerializer serializer;
  private final ValueState<KeyState> stored;
  private final Layout layout;
  private @Nullable KeyCache cache;
  private Consumer<String> switchKey = name -> {};

  KeyStore(Job job, RuntimeContext runtime) {
    this.job = job;
    serializer = new KeyStateSerializer(job);
    stored = runtime.getState(StateDescriptors.keys(serializer));
    layout = job.model().layout();
  }

  /** Only the operator can switch keys, which writing back needs. */
  void enableCache(Consumer<String> operatorSwitch, int slots, int keyGroups) {
    switchKey = operatorSwitch;
    Integer chosen = job.state().cacheKeys();
    long bytes = 8L * (layout.size() + job.model().fields().size()) + BYTES_AROUND_POSTERIOR;
    double fitting = HEAP_SHARE * Runtime.getRuntime().maxMemory() / Math.max(1, slots) / bytes;
    int capacity = chosen != null ? chosen : (int) Math.max(1, Math.min(MOST_KEYS, fitting));
    if (capacity > 0) {
      cache = new KeyCache(capacity, layout.size(), keyGroups, this::write);
    }
  }

  /** Makes this the key of Flink's state and timers. A {@link #put} may have left another. */
  void select(String name) {
    switchKey.accept(name);
  }

  /** The current key's state. After changing it, call {@link #put}. */
  @Nullable KeyState get(String name) throws IOException {
    KeyState key = cache == null ? null : cache.get(name);
    if (key != null) {
      return key;
    }
    select(name);
    key = stored.value();
    return key == null ? null : serializer.adopt(key).copy();
  }

  void put(String name, KeyState key) throws IOException {
    if (cache == null) {
      write(name, key);
    } else {
      cache.put(name, key);
    }
  }

  void remove(String name) {
    if (cache != null) {
      cache.remove(name);
    }
    select(name);
    stored.clear();
  }

  void writeBack() throws IOException {
    if (cache != null) {
      cache.writeBack();
    }
  }

  // The heap backend keeps the very object and snapshots it later, so it never gets a live one.
  private void write(String name, KeyState key) throws IOException {
    select(name);
    stored.update(key.copy());
  }
}
