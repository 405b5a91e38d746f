package io.driftline.io.row;

import io.driftline.config.Input;
import io.driftline.config.Job;
import io.driftline.io.BadRecord;
import io.driftline.io.Limits;
import io.driftline.io.value.CellKind;
import io.driftline.io.value.Conventions;
import io.driftline.learner.Parsed;
import io.driftline.learner.Rejection.Cause;
import io.driftline.learner.Skipped;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads Kafka's records, whose values are JSON objects. It serves one thread. */
public final class MessageParser {
  private final Row row = new Row();
  private final Input input;
  private final Columns columns;
  private final RowParser parser;
  private final JsonFields json;
  private final int recordKey;

  public MessageParser(Job job) {
    input = job.input();
    columns = new Columns(job);
    parser = new RowParser(job, columns, Conventions.NONE, this::checkTime);
    json = new JsonFields(columns);
    recordKey = columns.named(Input.RECORD_KEY);
  }

  /**
   * A message's events, of which there may be any number. Never throws: what cannot be used comes
   * back as a rejection.
   *
   * @param source the topic and partition
   */
  public List<Parsed> parse(
      byte @Nullable [] key, byte @Nullable [] value, long recordTime, String source, long offset) {
    byte[] bytes = value == null ? new byte[0] : value;
    row.begin(bytes, 0, bytes.length, offset);
    List<Parsed> parsed = new ArrayList<>(1);
    Consumer<BadRecord> faults = fault -> parsed.add(EventBuilder.reject(fault, row, source));
    try {
      if (bytes.length > Limits.RECORD_BYTES) {
        throw Limits.tooLong();
      }
      if (value != null) {
        json.read(row);
      }
      BadRecord badKey = recordKey == Columns.NONE || row.fault() != null ? null : readKey(key);
      if (parser.skips(row)) {
        parsed.add(Skipped.ONE);
      } else if (value == null) {
        throw new BadRecord(Cause.MALFORMED, "a tombstone: the record has no value");
      } else if (badKey != null && columns.isKey(recordKey)) {
        throw badKey;
      } else {
        parser.parse(row, source, recordTime, parsed::add, faults);
      }
    } catch (BadRecord fault) {
      faults.accept(fault);
    } catch (RuntimeException e) {
      // A throw from a Kafka deserializer would restart the job on the same record for ever.
      faults.accept(new BadRecord(Cause.MALFORMED, "unreadable: " + e));
    }
    return parsed;
  }

  /** Puts the record's key in the row, or returns why it cannot. */
  private @Nullable BadRecord readKey(byte @Nullable [] key) {
    if (key == null) {
      return new BadRecord(Cause.MISSING_FIELD, "the Kafka record has no key");
    }
    String text = new String(key, StandardCharsets.UTF_8);
    if (text.indexOf('\uFFFD') >= 0 || text.indexOf('\0') >= 0) {
      return new BadRecord(Cause.BAD_VALUE, "the Kafka record's key is not UTF-8 text");
    }
    boolean jsonString = text.length() > 1 && text.startsWith("\"") && text.endsWith("\"");
    boolean unquotes = jsonString && text.indexOf('\\') < 0;
    row.set(recordKey, unquotes ? text.substring(1, text.length() - 1) : text, CellKind.TEXT);
    return null;
  }

  private void checkTime(long time) {
    if (columns.time == Columns.NONE && time < 0) {
      throw new BadRecord(Cause.BAD_TIME, "the Kafka record has no timestamp; set input.time");
    }
    if (time > System.currentTimeMillis() + input.ordering().maxFuture().millis()) {
      throw new BadRecord(
          Cause.FUTURE,
          "the time is more than "
              + input.ordering().maxFuture()
              + " (input.max-future) in the future");
    }
  }
}
