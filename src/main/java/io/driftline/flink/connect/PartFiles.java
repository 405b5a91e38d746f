package io.driftline.flink.connect;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import org.apache.flink.api.common.serialization.BulkWriter;
import org.apache.flink.connector.file.sink.FileSink;
import org.apache.flink.core.fs.FSDataOutputStream;
import org.apache.flink.core.fs.Path;
import org.apache.flink.streaming.api.functions.sink.filesystem.OutputFileConfig;
import org.apache.flink.streaming.api.functions.sink.filesystem.bucketassigners.BasePathBucketAssigner;

/** Writes a stream to a folder of part files on any file system, committed at each checkpoint. */
public final class PartFiles<T> implements BulkWriter.Factory<T> {
  private static final long serialVersionUID = 1;

  private final LineFormat<T> lines;

  private PartFiles(LineFormat<T> lines) {
    this.lines = lines;
  }

  public static <T> FileSink<T> sink(String directory, LineFormat<T> lines) {
    return FileSink.forBulkFormat(
            new Path(directory, lines.stream().label()), new PartFiles<>(lines))
        .withBucketAssigner(new BasePathBucketAssigner<>())
        .withOutputFileConfig(OutputFileConfig.builder().withPartSuffix(lines.extension()).build())
        .build();
  }

  @Override
  public BulkWriter<T> create(FSDataOutputStream part) throws IOException {
    OutputStream out = new BufferedOutputStream(part);
    LineFormat.Writer<T> writer = lines.open(out, true);
    return new BulkWriter<>() {
      @Override
      public void addElement(T record) throws IOException {
        writer.write(record);
      }

      @Override
      public void flush() throws IOException {
        out.flush();
      }

      @Override
      public void finish() throws IOException {
        out.flush();
      }
    };
  }
}
