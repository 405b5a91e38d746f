package io.driftline.flink.connect;

import io.driftline.config.Job;
import io.driftline.flink.Warnings;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** How far a file has been read and learnt, for a command that runs in the same process. */
public final class FileProgress implements AutoCloseable {
  private static final Map<String, FileProgress> WATCHED = new ConcurrentHashMap<>();

  private final AtomicLong read = new AtomicLong();
  private final AtomicLong emitted = new AtomicLong();

  private final Consumer<String> notes;

  private FileProgress(Consumer<String> notes) {
    this.notes = notes;
  }

  /** Follows the job's input until closed, and hears what looks wrong with it. */
  public static FileProgress watch(Job job, Consumer<String> notes) {
    FileProgress progress = new FileProgress(notes);
    WATCHED.put(String.valueOf(job.input().file()), progress);
    return progress;
  }

  static FileProgress of(Job job) {
    return WATCHED.getOrDefault(
        String.valueOf(job.input().file()), new FileProgress(Warnings::warn));
  }

  void note(String line) {
    notes.accept(line);
  }

  public long read() {
    return read.get();
  }

  void read(long rows) {
    read.lazySet(rows);
  }

  public long emitted() {
    return emitted.get();
  }

  void emitted(long records) {
    emitted.lazySet(records);
  }

  @Override
  public void close() {
    WATCHED.values().remove(this);
  }
}
