package io.driftline.io.file;

import io.driftline.config.Job;
import io.driftline.io.BadRecord;
import io.driftline.io.row.Columns;
import io.driftline.io.row.EventBuilder;
import io.driftline.io.row.Row;
import io.driftline.learner.Event;
import io.driftline.learner.Parsed;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.ZoneId;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** The events and rejections of all of the input's files, in their order. */
public final class FileParser implements ParsedReader {
  private final Set<String> notes = new LinkedHashSet<>();
  private final Queue<Parsed> ready = new ArrayDeque<>();
  private final Row row = new Row();
  private final boolean wide;
  private final Columns columns;
  private final List<InputFile> files;
  private final Iterator<InputFile> remaining;
  private final Survey survey;
  private final EventBuilder builder;
  private final LongConsumer timeCheck;
  private @Nullable RowReader rows;
  private String source = "";
  private long ambiguous;
  private @Nullable Parsed firstAmbiguous;

  /**
   * Lists the files, and opens none yet.
   *
   * @param timeCheck may refuse an event's time, with a {@link BadRecord}
   */
  public FileParser(Job job, Storage storage, LongConsumer timeCheck) throws IOException {
    this.timeCheck = timeCheck;
    wide = job.input().format().wide();
    columns = new Columns(job);
    files = InputFiles.of(job, storage, notes);
    remaining = files.iterator();
    survey = new Survey(files, columns, job.clock(), notes);
    builder = new EventBuilder(job, columns, survey);
  }

  @Override
  public @Nullable Parsed next() throws IOException {
    try {
      while (ready.isEmpty()) {
        if (rows != null && rows.next(row)) {
          parseRow();
        } else if (!nextFile()) {
          return null;
        }
      }
      return ready.poll();
    } catch (UncheckedIOException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  private boolean nextFile() throws IOException {
    close();
    if (!remaining.hasNext()) {
      return false;
    }
    InputFile file = remaining.next();
    rows = RowReader.open(file, columns);
    source = file.name();
    builder.follow(survey.of(file));
    return true;
  }

  private void parseRow() {
    try {
      long time = builder.time(row, Event.NO_TIME);
      timeCheck.accept(time);
      if (!wide) {
        ready.add(builder.build(row, Columns.NONE, source, time));
      }
      for (int i = 0; wide && i < row.filledCount(); i++) {
        parseSeries(row.filledSlot(i), time);
      }
    } catch (BadRecord fault) {
      reject(fault);
    }
  }

  /** A blank cell of a wide table is no event: the series has no row at that time. */
  private void parseSeries(int slot, long time) {
    try {
      if (columns.isSeries(slot) && !String.valueOf(row.cell(slot)).isBlank()) {
        ready.add(builder.build(row, slot, source, time));
      }
    } catch (BadRecord fault) {
      reject(fault);
    }
  }

  private void reject(BadRecord fault) {
    Parsed rejection = EventBuilder.reject(fault, row, source);
    ready.add(rejection);
    if (fault.isAmbiguous() && ambiguous++ == 0) {
      firstAmbiguous = rejection;
    }
  }

  /** Opens the first files, which refuses one whose header does not fit the job. */
  void checkHeaders(int most) throws IOException {
    for (InputFile file : files.subList(0, Math.min(most, files.size()))) {
      RowReader.open(file, columns).close();
    }
  }

  /** The zone or offset in which the last event's time was written; the clock's if it had none. */
  public ZoneId writtenZone() {
    return builder.writtenZone();
  }

  /** How many records so far were rejected because they have two readings. */
  long ambiguous() {
    return ambiguous;
  }

  @Nullable Parsed firstAmbiguous() {
    return firstAmbiguous;
  }

  List<String> notes() {
    return List.copyOf(notes);
  }

  @Override
  public void close() throws IOException {
    if (rows != null) {
      rows.close();
      rows = null;
    }
  }
}
