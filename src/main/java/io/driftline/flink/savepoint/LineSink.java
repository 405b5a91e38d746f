package io.driftline.flink.savepoint;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.core.fs.FileSystem.WriteMode;
import org.apache.flink.core.fs.Path;

/** Writes a header and then lines to one file, from the start each time. */
record LineSink(Path file, String header) implements Sink<String> {
  @Override
  public SinkWriter<String> createWriter(WriterInitContext context) throws IOException {
    Writer out =
        new BufferedWriter(
            new OutputStreamWriter(
                file.getFileSystem().create(file, WriteMode.OVERWRITE), StandardCharsets.UTF_8));
    out.append(header).append('\n');
    return new SinkWriter<>() {
      @Override
      public void write(String line, Context ignored) throws IOException {
        out.append(line).append('\n');
      }

      @Override
      public void flush(boolean endOfInput) throws IOException {
        out.flush();
      }

      @Override
      public void close() throws IOException {
        out.close();
      }
    };
  }
}
