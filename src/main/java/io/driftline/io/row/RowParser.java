package io.driftline.io.row;

import io.driftline.config.Job;
import io.driftline.io.BadRecord;
import io.driftline.io.Limits;
import io.driftline.io.value.Conventions;
import io.driftline.learner.Event;
import io.driftline.learner.Field;
import io.driftline.learner.Rejection.Cause;
import java.time.ZoneId;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/** Selects rows and turns each into any number of events, whatever decoder filled it. */
public final class RowParser {
  private static final int NOTED_COLUMNS = 5;

  private final Set<Integer> noted = new HashSet<>();
  private final boolean wide;
  private final boolean allowsText;
  private final Columns columns;
  private final EventBuilder builder;
  private final LongConsumer timeCheck;
  private Conventions conventions;

  /**
   * A parser for one thread.
   *
   * @param timeCheck may refuse an event's time, with a {@link BadRecord}
   */
  public RowParser(Job job, Columns columns, Conventions conventions, LongConsumer timeCheck) {
    wide = job.input().format().wide();
    // In a table without keys, a column of text is more likely a forgotten key than a remark.
    allowsText =
        job.input().format().wideColumns().isEmpty()
            && !job.input().key().isEmpty()
            && job.model().fields().get(0).kind() != Field.Kind.CATEGORY;
    this.columns = columns;
    this.conventions = conventions;
    this.timeCheck = timeCheck;
    builder = new EventBuilder(job, columns, conventions);
  }

  /** The zone or offset in which the time last read was written; the clock's if it had none. */
  public ZoneId writtenZone() {
    return builder.writtenZone();
  }

  /** Goes on to another file. */
  public void follow(Conventions next) {
    conventions = next;
    builder.follow(next);
  }

  /**
   * Whether {@code input.where} leaves the row out. A record that could not be read may be
   * anyone's, so it is not left out. Nor is a control event or a reward that merely lacks the
   * fields in question: it is addressed by its key.
   */
  public boolean skips(Row row) {
    if (row.fault() != null) {
      return false;
    }
    Selector.Match match = columns.selector.match(row);
    return match == Selector.Match.OTHER
        || (match == Selector.Match.SILENT && !builder.isAddressedToKey(row));
  }

  /**
   * Gives the events of a row, and the faults of the row or of its series.
   *
   * @param fallback the time, if the job names no time field
   */
  public void parse(
      Row row, String source, long fallback, Consumer<Event> events, Consumer<BadRecord> faults) {
    try {
      long time = builder.time(row, fallback);
      timeCheck.accept(time);
      if (!wide) {
        events.accept(builder.build(row, source, time));
        return;
      }
      List<SeriesCell> cells = row.series(columns);
      String shared = cells.isEmpty() ? "" : builder.keys.shared(row);
      if ((long) shared.length() * cells.size() > Limits.NAME_CHARS) {
        throw Limits.tooManyNames();
      }
      for (SeriesCell cell : cells) {
        try {
          events.accept(builder.build(row, shared, cell, source, time));
        } catch (BadRecord fault) {
          if (!isRemark(cell, fault)) {
            faults.accept(fault);
          }
        }
      }
    } catch (BadRecord fault) {
      faults.accept(fault);
    }
  }

  /** Whether the cell is in a column of text, which nobody asked to have as a series. */
  private boolean isRemark(SeriesCell cell, BadRecord fault) {
    boolean remark =
        allowsText
            && fault.kind() == Cause.BAD_VALUE
            && cell.slot() != Columns.NONE
            && conventions.isText(cell.slot());
    if (remark && noted.size() < NOTED_COLUMNS && noted.add(cell.slot())) {
      conventions.note(
          "the column " + BadRecord.quote(cell.name()) + " holds no numbers, so it is no series");
    }
    return remark;
  }
}
