package io.driftline.io;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** A stream of UTF-8 with lookahead. It holds what has been peeked at and not yet skipped. */
final class ByteWindow implements Closeable {
  private final InputStream in;
  private byte[] bytes = new byte[1 << 16];
  private int start;
  private int end;
  private long line = 1;
  private byte previous;
  private boolean ended;

  ByteWindow(InputStream in) {
    this.in = in;
  }

  static boolean isLineEnd(int c) {
    return c == '\n' || c == '\r';
  }

  /** The byte at this offset, or -1 past the end. */
  int peek(int offset) throws IOException {
    return start + offset < end || fill(offset) ? bytes[start + offset] & 0xFF : -1;
  }

  private boolean fill(int offset) throws IOException {
    while (!ended && start + offset >= end) {
      if (end == bytes.length) {
        byte[] target = start < bytes.length / 2 ? new byte[2 * bytes.length] : bytes;
        System.arraycopy(bytes, start, target, 0, end - start);
        bytes = target;
        end -= start;
        start = 0;
      }
      int count = in.read(bytes, end, bytes.length - end);
      ended = count < 0;
      end += Math.max(count, 0);
    }
    return start + offset < end;
  }

  /** Moves past bytes that have been peeked at. They stay in {@link #bytes} until the next peek. */
  void skip(int count) {
    for (int stop = start + count; start < stop; start++) {
      byte c = bytes[start];
      if (c == '\r' || (c == '\n' && previous != '\r')) {
        line++;
      }
      previous = c;
    }
  }

  /** The offset of the first line end at or after {@code from}; at most just past the limit. */
  int lineEnd(int from) throws IOException {
    int at = from;
    for (int c = peek(at); c >= 0 && !isLineEnd(c) && at <= Limits.RECORD_BYTES; c = peek(at)) {
      at++;
    }
    return at;
  }

  /** The offset of the first byte at or after {@code from} that is not white space. */
  int afterSpace(int from) throws IOException {
    int at = from;
    for (int c = peek(at); c >= 0 && c <= ' ' && at <= Limits.RECORD_BYTES; c = peek(at)) {
      at++;
    }
    return at;
  }

  /** Moves to the end of the line, however long it is. */
  void skipLine() throws IOException {
    for (int length = lineEnd(0); length > 0; length = lineEnd(0)) {
      skip(length);
    }
  }

  /** Up to this many of the next bytes. */
  byte[] head(int length) throws IOException {
    peek(length - 1);
    return Arrays.copyOfRange(bytes, start, Math.min(end, start + length));
  }

  byte[] bytes() {
    return bytes;
  }

  int start() {
    return start;
  }

  long line() {
    return line;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
