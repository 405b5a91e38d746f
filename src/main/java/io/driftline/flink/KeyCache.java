package io.driftline.flink;

import io.driftline.learner.KeyState;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.flink.util.function.ThrowingConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A bounded write-back cache of keys' states, with second-chance eviction. The number of unwritten
 * entries is bounded too, which bounds the pause at a checkpoint.
 */
final class KeyCache {
  private static final long MOST_UNWRITTEN_BYTES = 64L << 20;

  private static final class Entry {
    final String name;
    KeyState key;
    boolean dirty;
    boolean queued;
    boolean used;

    Entry(String name, KeyState key) {
      this.name = name;
      this.key = key;
    }
  }

  private final int capacity;
  private final long maxUnwritten;
  private final Consumer<String> switchKey;
  private final ThrowingConsumer<KeyState, IOException> write;
  private final Map<String, Entry> entries = new HashMap<>();
  private final ArrayDeque<Entry> byAge = new ArrayDeque<>();
  private final ArrayDeque<Entry> unwritten = new ArrayDeque<>();
  private @Nullable Entry last;

  KeyCache(
      int capacity,
      int stateSize,
      Consumer<String> switchKey,
      ThrowingConsumer<KeyState, IOException> write) {
    this.capacity = capacity;
    this.switchKey = switchKey;
    this.write = write;
    maxUnwritten = Math.max(1, Math.min(capacity, MOST_UNWRITTEN_BYTES / (8L * stateSize + 256)));
  }

  @Nullable KeyState get(String name) {
    last = entries.get(name);
    if (last == null) {
      return null;
    }
    last.used = true;
    return last.key;
  }

  /** Stores the state of the current key, which was the last to be looked up. */
  void put(String name, KeyState key) throws IOException {
    Entry entry = last;
    boolean switched = false;
    if (entry == null) {
      switched = byAge.size() >= capacity && evict();
      entry = new Entry(name, key);
      entries.put(name, entry);
      byAge.add(entry);
      last = entry;
    } else if (entry.key != key) {
      entry.key = key;
    }
    entry.dirty = true;
    if (!entry.queued) {
      entry.queued = true;
      unwritten.add(entry);
      if (unwritten.size() > maxUnwritten) {
        switched |= writeOldest();
      }
    }
    if (switched) {
      switchKey.accept(name);
    }
  }

  void remove(String name) {
    Entry entry = entries.remove(name);
    if (entry != null) {
      entry.dirty = false;
      entry.used = false;
    }
    last = null;
  }

  /** Writes every changed entry, and leaves the current key undefined. */
  void writeBack() throws IOException {
    while (!unwritten.isEmpty()) {
      writeOldest();
    }
  }

  private boolean writeOldest() throws IOException {
    Entry oldest = unwritten.remove();
    oldest.queued = false;
    return writeIfDirty(oldest);
  }

  private boolean evict() throws IOException {
    Entry victim = byAge.remove();
    while (victim.used) {
      victim.used = false;
      byAge.add(victim);
      victim = byAge.remove();
    }
    entries.remove(victim.name, victim);
    return writeIfDirty(victim);
  }

  private boolean writeIfDirty(Entry entry) throws IOException {
    if (!entry.dirty) {
      return false;
    }
    switchKey.accept(entry.name);
    write.accept(entry.key);
    entry.dirty = false;
    return true;
  }
}
