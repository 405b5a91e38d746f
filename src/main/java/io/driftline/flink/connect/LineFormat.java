package io.driftline.flink.connect;

import io.driftline.config.Job;
import io.driftline.config.Stream;
import io.driftline.io.write.RecordEncoder;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.Locale;

/** How one stream's records are written to a file. */
public record LineFormat<T>(Job job, Stream stream, StreamEncoding<T> encoding)
    implements Serializable {
  /** Writes records to {@code out}, one to a line. */
  interface Writer<T> {
    void write(T record) throws IOException;
  }

  /** Starts with the header, if the format has one and the file is new. */
  Writer<T> open(OutputStream out, boolean newFile) throws IOException {
    RecordEncoder encoder = new RecordEncoder(job);
    byte[] header = newFile && stream != Stream.POSTERIORS ? encoder.header(stream) : null;
    if (header != null) {
      out.write(header);
      out.write('\n');
    }
    return record -> {
      out.write(encoding.value().apply(encoder, record));
      out.write('\n');
    };
  }

  String extension() {
    return stream == Stream.POSTERIORS
        ? ".jsonl"
        : "." + job.output().format().name().toLowerCase(Locale.ROOT);
  }
}
