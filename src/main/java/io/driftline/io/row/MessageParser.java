package io.driftline.io.row;

import io.driftline.config.Input;
import io.driftline.config.Job;
import io.driftline.io.BadRecord;
import io.driftline.io.Limits;
import io.driftline.io.value.CellKind;
import io.driftline.io.value.Conventions;
import io.driftline.learner.Parsed;
import io.driftline.learner.Rejection.Cause;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Reads Kafka's records, whose values are JSON objects. It serves one thread. */
public final class MessageParser {
  private final Row row = new Row();
  private final Input input;
  private final Columns columns;
  private final EventBuilder builder;
  private final JsonFields json;
  private final int recordKey;

  public MessageParser(Job job) {
    input = job.input();
    columns = new Columns(job);
    builder = new EventBuilder(job, columns, Conventions.NONE);
    json = new JsonFields(columns);
    int index = input.key().indexOf(Input.RECORD_KEY);
    recordKey = index < 0 ? Columns.NONE : columns.key[index];
  }

  /**
   * Never throws: what cannot be used comes back as a rejection.
   *
   * @param source the topic and partition
   */
  public Parsed parse(
      byte @Nullable [] key, byte @Nullable [] value, long recordTime, String source, long offset) {
    byte[] bytes = value == null ? new byte[0] : value;
    row.begin(bytes, 0, bytes.length, offset);
    try {
      if (value == null) {
        throw new BadRecord(Cause.MALFORMED, "a tombstone: the record has no value");
      }
      if (bytes.length > Limits.RECORD_BYTES) {
        throw Limits.tooLong();
      }
      json.read(row);
      if (recordKey != Columns.NONE && row.fault() == null) {
        row.set(recordKey, keyText(key), CellKind.TEXT);
      }
      long time = builder.time(row, recordTime);
      checkTime(time);
      return builder.build(row, Columns.NONE, source, time);
    } catch (BadRecord fault) {
      return EventBuilder.reject(fault, row, source);
    } catch (RuntimeException e) {
      // A throw from a Kafka deserializer would restart the job on the same record for ever.
      return EventBuilder.reject(new BadRecord(Cause.MALFORMED, "unreadable: " + e), row, source);
    }
  }

  private static String keyText(byte @Nullable [] key) {
    if (key == null) {
      throw new BadRecord(Cause.MISSING_FIELD, "the Kafka record has no key");
    }
    String text = new String(key, StandardCharsets.UTF_8);
    if (text.indexOf('\uFFFD') >= 0 || text.indexOf('\0') >= 0) {
      throw new BadRecord(Cause.BAD_VALUE, "the Kafka record's key is not UTF-8 text");
    }
    boolean jsonString = text.length() > 1 && text.startsWith("\"") && text.endsWith("\"");
    return jsonString && text.indexOf('\\') < 0 ? text.substring(1, text.length() - 1) : text;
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
