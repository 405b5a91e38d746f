package io.driftline.io;

import io.driftline.Internal;
import io.driftline.config.Job;
import io.driftline.learner.Event;
import io.driftline.learner.Parsed;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** The events of a job's input file. */
@Internal
public final class FileEvents {
  private FileEvents() {}

  /** In the order of the file. */
  public static ParsedReader open(Job job, Storage storage) throws IOException {
    String path = Objects.requireNonNull(job.input().file());
    String source = path.substring(path.lastIndexOf('/') + 1);
    BufferedReader lines =
        new BufferedReader(new InputStreamReader(storage.open(path), StandardCharsets.UTF_8));
    Columns columns = new Columns(job);
    EventBuilder builder = new EventBuilder(job, columns, Conventions.NONE);
    JsonFields json = new JsonFields(columns);
    int[] slots =
        path.endsWith(".csv")
            ? Arrays.stream(lines.readLine().split(",", -1)).mapToInt(columns::find).toArray()
            : new int[0];
    Row row = new Row();
    return new ParsedReader() {
      private long line = slots.length == 0 ? 0 : 1;

      @Override
      public @Nullable Parsed next() throws IOException {
        String text = lines.readLine();
        if (text == null) {
          return null;
        }
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        row.begin(bytes, 0, bytes.length, ++line);
        if (slots.length == 0) {
          json.read(bytes, 0, bytes.length, row);
        }
        String[] cells = text.split(",", -1);
        for (int i = 0; i < Math.min(cells.length, slots.length); i++) {
          if (slots[i] != Columns.NONE) {
            row.set(slots[i], cells[i], Row.Kind.TEXT);
          }
        }
        try {
          return builder.build(row, Columns.NONE, source, Event.NO_TIME);
        } catch (BadRecord fault) {
          return EventBuilder.reject(fault, row, source);
        }
      }

      @Override
      public void close() throws IOException {
        lines.close();
      }
    };
  }

  /**
   * The same sequence each time: events by time, key and place in the file; in the order of the
   * file if it has no times. The whole file may be read before this returns.
   *
   * @param rowsRead told the number of rows read so far, now and then
   */
  public static ParsedReader openSorted(
      Job job, Storage storage, Path spillFolder, LongConsumer rowsRead) throws IOException {
    if (job.input().time() == null) {
      return open(job, storage);
    }
    try (ParsedReader input = open(job, storage)) {
      return ExternalSort.sort(input, spillFolder, ExternalSort.RUN_BYTES, ExternalSort.FAN_IN);
    }
  }

  /**
   * A quick look, which throws {@link UnusableInputException} if there is no point in starting.
   *
   * @return what was assumed about the input, as lines that the user must be shown
   */
  public static List<String> probe(Job job, Storage storage) {
    try (ParsedReader input = open(job, storage)) {
      for (Parsed parsed = input.next(); parsed != null; parsed = input.next()) {
        if (parsed instanceof Event) {
          return List.of();
        }
      }
    } catch (IOException e) {
      throw new UnusableInputException(job.input().file() + ": cannot be read: " + e);
    }
    throw new UnusableInputException(job.input().file() + ": no usable row");
  }
}
