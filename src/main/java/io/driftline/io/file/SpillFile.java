package io.driftline.io.file;

import io.driftline.io.EventCodec;
import io.driftline.learner.Parsed;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A sorted run on disk. */
record SpillFile(Path path, long count) {
  private static final int BUFFER = 1 << 16;

  static SpillFile write(ParsedReader run, Path path) throws IOException {
    long count = 0;
    try (DataOutputStream out = new DataOutputStream(new Sink(Files.newOutputStream(path)))) {
      for (Parsed parsed = run.next(); parsed != null; parsed = run.next()) {
        EventCodec.write(parsed, out);
        count++;
      }
    }
    return new SpillFile(path, count);
  }

  /** Reads the run once: closing the reader deletes the file. */
  ParsedReader open() throws IOException {
    DataInputStream in = new DataInputStream(new Source(Files.newInputStream(path)));
    return new ParsedReader() {
      private long left = count;

      @Override
      public @Nullable Parsed next() throws IOException {
        return left-- > 0 ? EventCodec.read(in) : null;
      }

      @Override
      public void close() throws IOException {
        in.close();
        Files.deleteIfExists(path);
      }
    };
  }

  /** The JDK's buffered streams take a lock for each byte; these two do not. */
  private static final class Sink extends OutputStream {
    private final OutputStream out;
    private final byte[] buffer = new byte[BUFFER];
    private int size;

    Sink(OutputStream out) {
      this.out = out;
    }

    @Override
    public void write(int value) throws IOException {
      if (size == BUFFER) {
        flush();
      }
      buffer[size++] = (byte) value;
    }

    @Override
    public void write(byte[] bytes, int from, int length) throws IOException {
      if (length > BUFFER - size) {
        flush();
        out.write(bytes, from, length);
      } else {
        System.arraycopy(bytes, from, buffer, size, length);
        size += length;
      }
    }

    @Override
    public void flush() throws IOException {
      out.write(buffer, 0, size);
      size = 0;
    }

    @Override
    public void close() throws IOException {
      try (out) {
        flush();
      }
    }
  }

  private static final class Source extends InputStream {
    private final InputStream in;
    private final byte[] buffer = new byte[BUFFER];
    private int at;
    private int size;

    Source(InputStream in) {
      this.in = in;
    }

    @Override
    public int read() throws IOException {
      return available() > 0 ? buffer[at++] & 0xFF : -1;
    }

    @Override
    public int read(byte[] bytes, int from, int length) throws IOException {
      int count = Math.min(length, available());
      System.arraycopy(buffer, at, bytes, from, count);
      at += count;
      return count == 0 && length > 0 ? -1 : count;
    }

    @Override
    public int available() throws IOException {
      if (at == size) {
        at = 0;
        size = in.readNBytes(buffer, 0, BUFFER);
      }
      return size - at;
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }
}
