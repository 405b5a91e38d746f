package io.driftline.flink;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Collection;
import java.util.List;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.StatefulSinkWriter;
import org.apache.flink.api.connector.sink2.SupportsWriterState;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.core.io.SimpleVersionedSerializer;

/**
 * Writes a stream to one local file, from one subtask. Its state is the file's length: a restore
 * cuts off what came after the checkpoint, so the finished file holds each record once.
 */
final class SingleFileSink<T> implements Sink<T>, SupportsWriterState<T, Long> {
  private static final long serialVersionUID = 1;
  private static final int VERSION = 1;
  private static final int BUFFER_BYTES = 1 << 16;

  private final String directory;
  private final Lines<T> lines;

  SingleFileSink(String directory, Lines<T> lines) {
    this.directory = directory;
    this.lines = lines;
  }

  @Override
  public StatefulSinkWriter<T, Long> createWriter(WriterInitContext context) throws IOException {
    return restoreWriter(context, List.of());
  }

  @Override
  public StatefulSinkWriter<T, Long> restoreWriter(
      WriterInitContext context, Collection<Long> lengths) throws IOException {
    Path file =
        Files.createDirectories(Path.of(directory))
            .resolve(lines.stream().label() + lines.extension());
    long length = lengths.isEmpty() ? 0 : lengths.iterator().next();
    // A restore into another directory starts new files there.
    return new FileWriter<>(file, Files.exists(file) ? length : 0, lines);
  }

  @Override
  public SimpleVersionedSerializer<Long> getWriterStateSerializer() {
    return new LongsSerializer<>(VERSION, List::of, longs -> longs.get(0));
  }

  private static final class FileWriter<T> implements StatefulSinkWriter<T, Long> {
    private final FileChannel channel;
    private final OutputStream out;
    private final Lines.Writer<T> writer;

    FileWriter(Path file, long length, Lines<T> lines) throws IOException {
      if (length > 0 && Files.size(file) < length) {
        throw new IOException(
            file + " is shorter than it was at the checkpoint, so it has been changed since");
      }
      channel =
          FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE)
              .truncate(length)
              .position(length);
      out = new BufferedOutputStream(Channels.newOutputStream(channel), BUFFER_BYTES);
      writer = lines.open(out, length == 0);
    }

    @Override
    public void write(T record, Context context) throws IOException {
      writer.write(record);
    }

    @Override
    public void flush(boolean endOfInput) throws IOException {
      out.flush();
    }

    @Override
    public List<Long> snapshotState(long checkpoint) throws IOException {
      out.flush();
      channel.force(false);
      return List.of(channel.position());
    }

    @Override
    public void close() throws IOException {
      channel.close();
    }
  }
}
