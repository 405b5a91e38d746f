package io.driftline.io.file;

import io.driftline.io.BadRecord;
import io.driftline.io.Limits;
import io.driftline.io.row.Row;
import io.driftline.learner.Rejection.Cause;
import java.io.IOException;

/** Frames CSV. A quote that does not close properly costs only the line that it is on. */
final class CsvFramer implements Framer {
  private static final int BROKEN = -1;

  private final ByteWindow in;
  private final char delimiter;
  private final int maxFields;

  /**
   * Frames the stream from where it stands.
   *
   * @param maxFields the most fields in a record that spans lines
   */
  CsvFramer(ByteWindow in, char delimiter, int maxFields) {
    this.in = in;
    this.delimiter = delimiter;
    this.maxFields = maxFields;
  }

  @Override
  public boolean next(Row row) throws IOException {
    while (ByteWindow.isLineEnd(in.peek(0))) {
      in.skip(1);
    }
    if (in.peek(0) < 0) {
      return false;
    }
    int length = recordLength();
    if (length != BROKEN) {
      Framer.take(in, length, row);
    } else {
      Framer.takeLine(in, row);
      if (row.fault() == null) {
        row.fail(new BadRecord(Cause.MALFORMED, "a quoted field is not closed properly"));
      }
    }
    return true;
  }

  private int recordLength() throws IOException {
    int fields = 1;
    int firstLineEnd = Integer.MAX_VALUE;
    boolean fieldStart = true;
    for (int at = 0; at <= Limits.RECORD_BYTES; at++) {
      int c = in.peek(at);
      if (c < 0 || ByteWindow.isLineEnd(c)) {
        return at;
      }
      if (c == delimiter) {
        fieldStart = true;
        if (++fields > maxFields && at > firstLineEnd) {
          return BROKEN;
        }
      } else if (c == '"' && fieldStart) {
        if (firstLineEnd == Integer.MAX_VALUE) {
          firstLineEnd = in.lineEnd(at);
        }
        at = quotedEnd(at + 1);
        if (at == BROKEN) {
          return BROKEN;
        }
      } else if (c != ' ') {
        fieldStart = false;
      }
    }
    return BROKEN;
  }

  /** The offset of a quoted field's last byte, spaces after the quote included. */
  private int quotedEnd(int from) throws IOException {
    for (int at = from; at <= Limits.RECORD_BYTES && in.peek(at) >= 0; at++) {
      if (in.peek(at) == '"' && in.peek(++at) != '"') {
        while (in.peek(at) == ' ' && delimiter != ' ' && at <= Limits.RECORD_BYTES) {
          at++;
        }
        int c = in.peek(at);
        return c < 0 || c == delimiter || ByteWindow.isLineEnd(c) ? at - 1 : BROKEN;
      }
    }
    return BROKEN;
  }
}
