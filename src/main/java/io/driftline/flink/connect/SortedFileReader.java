package io.driftline.flink.connect;

import io.driftline.config.Job;
import io.driftline.flink.connect.SortedFileSource.Position;
import io.driftline.flink.state.StateMismatchException;
import io.driftline.io.file.FileEvents;
import io.driftline.io.file.ParsedReader;
import io.driftline.io.infer.InputNotes;
import io.driftline.io.row.Columns;
import io.driftline.learner.Event;
import io.driftline.learner.Parsed;
import io.driftline.learner.Responses;
import io.driftline.learner.Skipped;
import io.driftline.learner.auto.PooledModel;
import io.driftline.shape.Combiner;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.configuration.ConfigurationUtils;
import org.apache.flink.core.io.InputStatus;
import org.apache.flink.util.FileUtils;
import org.jspecify.annotations.Nullable;

/** Sorts the files on a thread of its own, so that checkpoints go on, then emits their records. */
final class SortedFileReader implements SourceReader<Parsed, Position> {
  private final Job job;
  private final SourceReaderContext context;
  private final boolean usesTimers;
  private final CompletableFuture<Void> ready = new CompletableFuture<>();
  private final FileProgress progress;
  private final InputNotes notes;
  private @Nullable Thread sorter;
  private @Nullable Path spillFolder;
  private @Nullable ParsedReader records;
  private volatile boolean closed;
  private boolean ended;
  private long emitted;
  private boolean flat;
  private long rowsPassed;
  private volatile long input;
  private final Responses responses;
  private long lastTime = Event.NO_TIME;
  private long end = Long.MIN_VALUE;
  private long watermark = Long.MIN_VALUE;

  SortedFileReader(Job job, SourceReaderContext context) {
    this.job = job;
    this.context = context;
    progress = FileProgress.of(job);
    notes = new InputNotes(job, new FlinkStorage());
    responses = new Responses(job.model());
    usesTimers =
        job.monitor().ticks()
            || job.state().expireAfter() != null
            || job.input().closesSteps()
            || job.model() instanceof PooledModel
            || job.bandit() != null
            || job.model().newLearner().maxWait() > 0
            || job.grouping() != null;
  }

  @Override
  public void start() {
    if (sorter == null) {
      context.sendSplitRequest();
    }
  }

  @Override
  public void addSplits(List<Position> splits) {
    emitted = splits.get(0).emitted();
    input = splits.get(0).input();
    flat = splits.get(0).flat();
    sorter = new Thread(this::sortAndSkip, "driftline-sort");
    sorter.setDaemon(true);
    sorter.start();
  }

  @Override
  public void notifyNoMoreSplits() {
    if (sorter == null) {
      ready.complete(null);
    }
  }

  @Override
  public CompletableFuture<Void> isAvailable() {
    // A failed sort is thrown by pollNext; Flink does not look for it here.
    return ready.exceptionally(failure -> null);
  }

  @Override
  public InputStatus pollNext(ReaderOutput<Parsed> output) throws IOException {
    if (!ready.isDone()) {
      return InputStatus.NOTHING_AVAILABLE;
    }
    ready.join();
    Parsed next = records == null ? null : records.next();
    if (next == null) {
      // Incidents that were held back page only if the input has reached the present.
      if (usesTimers || job.output().delivers()) {
        passTime(end, output);
      }
      if (job.input().time() == null && !ended) {
        // Such a file is not sorted, so only now has all of it been seen.
        notes.lines().forEach(progress::note);
      }
      ended = true;
      return InputStatus.END_OF_INPUT;
    }
    if (usesTimers && next instanceof Event event && event.time() != Event.NO_TIME) {
      passTime(Math.min(event.time() - 1, end), output);
    }
    output.collect(next);
    emitted++;
    passed(next);
    return InputStatus.MORE_AVAILABLE;
  }

  @Override
  public List<Position> snapshotState(long checkpoint) {
    return sorter == null || ended ? List.of() : List.of(new Position(emitted, input, flat));
  }

  @Override
  public void close() throws IOException {
    closed = true;
    if (sorter != null) {
      sorter.interrupt();
      // Ready either way once the sort has stopped, and only then can its files go.
      isAvailable().join();
    }
    if (records != null) {
      records.close();
    }
    if (spillFolder != null) {
      FileUtils.deleteDirectory(spillFolder.toFile());
    }
  }

  private void passed(@Nullable Parsed record) {
    if (record instanceof Skipped) {
      return;
    }
    rowsPassed +=
        job.input().shaping() != null && record instanceof Event part ? Combiner.weight(part) : 1;
    progress.emitted(rowsPassed);
  }

  private void passTime(long time, ReaderOutput<Parsed> output) {
    if (time > watermark) {
      watermark = time;
      output.emitWatermark(new Watermark(time));
    }
  }

  /** A question may be about any time, so the input ends with the last event that is none. */
  private void noteTime(Parsed parsed) {
    if (parsed instanceof Event event && !responses.isQuestion(event)) {
      lastTime = Math.max(lastTime, event.time());
    }
  }

  /** The last step is over too, so keys that missed it tick for it. */
  private long lastMomentOfStep(long time) {
    if (job.input().shaping() != null) {
      // The shaping stage decides whether the last step is whole.
      return job.clock().floor(time) - 1;
    }
    return job.clock().end(time) - 1;
  }

  private void sortAndSkip() {
    try {
      long found = InputIdentity.of(job).hashCode();
      if (emitted > 0 && found != input) {
        throw new StateMismatchException(
            "the input's files, or the way they are read, have changed since the checkpoint; undo that, or start again without it");
      }
      input = found;
      Path temporary =
          Path.of(ConfigurationUtils.parseTempDirectories(context.getConfiguration())[0]);
      spillFolder = Files.createTempDirectory(temporary, "driftline-sort");
      Consumer<Parsed> see = this::noteTime;
      Columns columns = flat ? Columns.flat(job) : new Columns(job);
      records =
          FileEvents.openSorted(
              job,
              columns,
              new FlinkStorage(),
              spillFolder,
              see.andThen(notes::add),
              this::onRowsRead);
      notes.lines().forEach(progress::note);
      end = lastTime == Event.NO_TIME ? Long.MIN_VALUE : lastMomentOfStep(lastTime);
      for (long skipped = 0; skipped < emitted && !closed; skipped++) {
        passed(records.next());
      }
      ready.complete(null);
    } catch (IOException | RuntimeException | Error e) {
      ready.completeExceptionally(e);
    }
  }

  private void onRowsRead(long rows) {
    if (closed) {
      throw new CancellationException();
    }
    progress.read(rows);
  }
}
