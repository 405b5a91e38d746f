package io.driftline.io.file;

import io.driftline.io.Limits;
import io.driftline.io.row.Row;
import java.io.IOException;

/**
 * Finds where each record begins and ends. Parsers see one bounded record at a time, so a damaged
 * or huge one cannot take its neighbours with it.
 */
interface Framer {
  /** Begins the row at the next record, failing it if it has no proper end; false at the end. */
  boolean next(Row row) throws IOException;

  /** One record to a line. */
  static Framer lines(ByteWindow in) {
    return row -> {
      while (ByteWindow.isSpace(in.peek(0))) {
        in.skip(1);
      }
      if (in.peek(0) < 0) {
        return false;
      }
      takeLine(in, row);
      return true;
    };
  }

  static void takeLine(ByteWindow in, Row row) throws IOException {
    int length = in.lineEnd(0);
    if (length > Limits.RECORD_BYTES) {
      refuseAsTooLong(in, row);
      in.skipLine();
    } else {
      take(in, length, row);
    }
  }

  static void take(ByteWindow in, int length, Row row) {
    row.begin(in.bytes(), in.start(), in.start() + length, in.line());
    in.skip(length);
  }

  static void refuseAsTooLong(ByteWindow in, Row row) throws IOException {
    byte[] head = in.head(2 * Limits.SHOWN_CHARS);
    row.begin(head, 0, head.length, in.line());
    row.fail(Limits.tooLong());
  }
}
