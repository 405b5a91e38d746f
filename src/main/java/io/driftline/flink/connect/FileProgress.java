package io.driftline.flink.connect;

import io.driftline.config.Job;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/** How far a file has been read and learnt, for a command that runs in the same process. */
public final class FileProgress implements AutoCloseable {
  private static final Map<String, FileProgress> WATCHED = new ConcurrentHashMap<>();

  private final AtomicLong read = new AtomicLong();
  private final AtomicLong emitted = new AtomicLong();

  private FileProgress() {}

  /** Follows the job's input until closed. */
  public static FileProgress watch(Job job) {
    FileProgress progress = new FileProgress();
    WATCHED.put(String.valueOf(job.input().file()), progress);
    return progress;
  }

  static FileProgress of(Job job) {
    return WATCHED.getOrDefault(String.valueOf(job.input().file()), new FileProgress());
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
