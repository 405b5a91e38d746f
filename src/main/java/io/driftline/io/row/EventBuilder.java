package io.driftline.io.row;

import static io.driftline.io.BadRecord.quote;

import io.driftline.config.Job;
import io.driftline.io.BadRecord;
import io.driftline.io.Limits;
import io.driftline.io.value.Conventions;
import io.driftline.io.value.TimeReader;
import io.driftline.io.write.JsonRecordWriter;
import io.driftline.learner.Action;
import io.driftline.learner.Event;
import io.driftline.learner.Field;
import io.driftline.learner.Learner;
import io.driftline.learner.OpenDays;
import io.driftline.learner.Rejection;
import io.driftline.learner.Rejection.Cause;
import io.driftline.shape.Shaping;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Turns rows into events, whatever syntax they came in. */
public final class EventBuilder {
  private static final int SHARED_KEY_LENGTH = 100;

  private final @Nullable String[] recentKeys = new String[1 << 16];
  private final Columns columns;
  private final List<Field> fields;
  private final Cells cells;
  private final Job job;
  private TimeReader times;
  private final Learner learner;
  private final @Nullable BanditActions bandit;
  private final int shift;
  private final int widen;

  public EventBuilder(Job job, Columns columns, Conventions conventions) {
    this.job = job;
    this.columns = columns;
    fields = job.model().fields();
    cells = new Cells(job.input().format(), columns, conventions);
    times = new TimeReader(job.input().format(), job.clock(), conventions);
    learner = job.model().newLearner();
    bandit =
        job.bandit() == null
            ? null
            : new BanditActions(job.bandit().arms(), fields, columns, cells);
    shift = columns.type == Columns.NONE ? Columns.NONE : columns.add("shift");
    widen = columns.type == Columns.NONE ? Columns.NONE : columns.add("widen");
  }

  /** Goes on to another file. */
  public void follow(Conventions conventions) {
    cells.follow(conventions);
    times = new TimeReader(job.input().format(), job.clock(), conventions);
  }

  public static Rejection reject(BadRecord fault, Row row, String source) {
    return new Rejection(fault.kind(), fault.reason(), source + ":" + row.position(), row.text());
  }

  /**
   * The row's event, or a {@link BadRecord}.
   *
   * @param series in a wide table, the slot of the column to take the response from
   */
  public Event build(Row row, int series, String source, long time) {
    String key = key(row, series);

    double[] values = new double[fields.size()];
    String word = row.cell(columns.type);
    String type = word == null ? "" : word.strip().toLowerCase(Locale.ROOT);
    Action action = type.isEmpty() ? null : control(type, row);
    if (action != null) {
      readControlValues(row, values);
    } else if (bandit != null) {
      action = bandit.read(type, row, values);
    } else {
      action = Action.MEASURE;
      Shaping shaping = job.input().shaping();
      if (!job.clock().isOpen(time) && (shaping == null || !shaping.isCounter())) {
        throw new BadRecord(Cause.BAD_TIME, OpenDays.objection(job.clock(), time));
      }
      if (shaping != null && shaping.counts()) {
        values[0] = 1;
      } else {
        cells.readResponses(row, fields, series, values);
      }
      cells.readContext(row, fields, values);
      // The model sees a step's value, so a refund among sales is no fault.
      String objection = shaping == null ? learner.objection(values) : null;
      if (objection != null) {
        throw new BadRecord(Cause.BAD_VALUE, objection);
      }
    }
    return new Event(key, time, values, action, source, row.position());
  }

  /** The first step with any row: its time, or the fallback if the job names no time field. */
  public long time(Row row, long fallback) {
    BadRecord unsplit = row.fault();
    if (unsplit != null) {
      throw unsplit;
    }
    if (columns.time == Columns.NONE) {
      return fallback;
    }
    String text = cells.required(row, columns.time);
    try {
      return times.read(text);
    } catch (BadRecord fault) {
      throw fault.in(columns.name(columns.time));
    }
  }

  /** The zone or offset in which the time last read was written; the clock's if it had none. */
  public ZoneId writtenZone() {
    return times.writtenZone();
  }

  private String key(Row row, int series) {
    int[] slots = columns.key;
    String key;
    if (series != Columns.NONE) {
      key = columns.name(series);
    } else if (slots.length <= 1) {
      key = slots.length == 0 ? Event.ONLY_KEY : cells.identifier(row, slots[0]);
    } else {
      StringBuilder object = new StringBuilder();
      for (int slot : slots) {
        JsonRecordWriter.quote(columns.name(slot), object.append(object.isEmpty() ? '{' : ','));
        JsonRecordWriter.quote(cells.identifier(row, slot), object.append(':'));
      }
      key = object.append('}').toString();
    }
    if (key.length() > Limits.KEY_CHARS) {
      throw Limits.tooLong("the key");
    }
    return shared(key);
  }

  /** Events that share their key's text take less memory, and sort faster. */
  private String shared(String key) {
    if (key.length() > SHARED_KEY_LENGTH) {
      return key;
    }
    int index = key.hashCode() & (recentKeys.length - 1);
    String known = recentKeys[index];
    if (key.equals(known)) {
      return known;
    }
    recentKeys[index] = key;
    return key;
  }

  private @Nullable Action control(String type, Row row) {
    Action action =
        switch (type) {
          case "intervene" -> new Action.Intervene(0, 1);
          case "reset" -> new Action.Reset();
          case "mute", "unmute" -> new Action.Mute(type.equals("mute"));
          case "pause", "resume" -> new Action.Pause(type.equals("pause"));
          default -> null;
        };
    if (action == null || hasResponse(row)) {
      return null;
    }
    if (action instanceof Action.Intervene) {
      double factor = cells.number(row, widen, 1);
      if (factor < 1) {
        throw new BadRecord(
            Cause.BAD_VALUE, quote("widen") + " multiplies the variance, and must be at least 1");
      }
      return new Action.Intervene(cells.number(row, shift, 0), factor);
    }
    return action;
  }

  private boolean hasResponse(Row row) {
    for (int i = 0; i < fields.size(); i++) {
      if (fields.get(i).response() && cells.has(row, columns.fields[i], fields.get(i))) {
        return true;
      }
    }
    return false;
  }

  /** A control event needs no context: what it leaves out is NaN. */
  private void readControlValues(Row row, double[] values) {
    Arrays.fill(values, Double.NaN);
    for (int i = 0; i < values.length; i++) {
      Field field = fields.get(i);
      if (!field.response()) {
        int slot = columns.fields[i];
        values[i] = cells.has(row, slot, field) ? cells.value(row, slot, field) : Double.NaN;
      }
    }
  }
}
