package io.driftline.flink.connect;

import io.driftline.io.write.RecordEncoder;
import java.io.Serializable;
import java.util.function.BiFunction;
import org.apache.flink.util.function.SerializableFunction;

/** How the records of one stream become a key and bytes. */
public record StreamEncoding<T>(SerializableFunction<T, String> key, Value<T> value)
    implements Serializable {
  /** A record's bytes, without a line end. */
  public interface Value<T> extends BiFunction<RecordEncoder, T, byte[]>, Serializable {}
}
