package io.driftline.flink;

import io.driftline.io.RecordEncoder;
import java.io.Serializable;
import java.util.function.BiFunction;
import org.apache.flink.util.function.SerializableFunction;

/** How the records of one stream become a key and bytes. */
record Encoding<T>(SerializableFunction<T, String> key, Value<T> value) implements Serializable {
  /** A record's bytes, without a line end. */
  interface Value<T> extends BiFunction<RecordEncoder, T, byte[]>, Serializable {}
}
