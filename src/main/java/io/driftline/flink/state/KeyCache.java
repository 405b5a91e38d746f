package io.driftline.flink.state;

import io.driftline.flink.state.KeyTable.Entry;
import io.driftline.learner.KeyState;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.util.function.BiConsumerWithException;
import org.jspecify.annotations.Nullable;

/**
 * A bounded write-back cache of keys' states, with second-chance eviction.
 *
 * <p>Changed entries are written a key group at a time, in the order of RocksDB's keys, which makes
 * both its inserts and its compactions cheap. A sweep over the groups keeps their number bounded,
 * and with it the pause at a checkpoint.
 */
final class KeyCache {
  private static final long MOST_UNWRITTEN_BYTES = 192L << 20;
  // Flink writes a string's length before its characters.
  private static final Comparator<Entry> STORED_ORDER =
      Comparator.<Entry>comparingInt(entry -> entry.name.length())
          .thenComparing(entry -> entry.name);

  private final int capacity;
  private final long maxUnwritten;
  private final BiConsumerWithException<String, KeyState, IOException> write;
  private final KeyTable entries = new KeyTable();
  private final ArrayDeque<Entry> byAge = new ArrayDeque<>();
  private final List<List<Entry>> unwrittenByGroup;
  private int unwritten;
  private int sweep;

  KeyCache(
      int capacity,
      int stateSize,
      int keyGroups,
      BiConsumerWithException<String, KeyState, IOException> write) {
    this.capacity = capacity;
    this.write = write;
    maxUnwritten = Math.max(1, Math.min(capacity, MOST_UNWRITTEN_BYTES / (8L * stateSize + 256)));
    unwrittenByGroup = Stream.<List<Entry>>generate(ArrayList::new).limit(keyGroups).toList();
  }

  @Nullable KeyState get(String name) {
    entries.preload(name);
    Entry entry = entries.get(name);
    if (entry == null) {
      return null;
    }
    entry.used = true;
    return entry.key();
  }

  void put(String name, KeyState key) throws IOException {
    Entry entry = entries.get(name);
    if (entry == null) {
      if (byAge.size() >= capacity) {
        evict();
      }
      entry =
          new Entry(
              name, KeyGroupRangeAssignment.assignToKeyGroup(name, unwrittenByGroup.size()), key);
      entries.add(entry);
      byAge.add(entry);
    }
    entry.replace(key);
    if (!entry.dirty) {
      entry.dirty = true;
      unwrittenByGroup.get(entry.group).add(entry);
      unwritten++;
      sweepDownTo(maxUnwritten);
    }
  }

  void remove(String name) {
    Entry entry = entries.get(name);
    if (entry != null) {
      entries.remove(entry);
      entry.dirty = false;
      entry.used = false;
    }
  }

  void writeBack() throws IOException {
    sweepDownTo(0);
  }

  private void sweepDownTo(long most) throws IOException {
    while (unwritten > most) {
      sweep = (sweep + 1) % unwrittenByGroup.size();
      List<Entry> group = unwrittenByGroup.get(sweep);
      group.sort(STORED_ORDER);
      for (Entry entry : group) {
        writeIfDirty(entry);
      }
      unwritten -= group.size();
      group.clear();
    }
  }

  private void evict() throws IOException {
    Entry victim = byAge.remove();
    while (victim.used) {
      victim.used = false;
      byAge.add(victim);
      victim = byAge.remove();
    }
    entries.remove(victim);
    writeIfDirty(victim);
  }

  private void writeIfDirty(Entry entry) throws IOException {
    if (entry.dirty) {
      write.accept(entry.name, entry.key());
      entry.dirty = false;
    }
  }
}
