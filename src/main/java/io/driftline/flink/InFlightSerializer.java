package io.driftline.flink;

import io.driftline.stored.Stored;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.apache.flink.api.common.typeutils.base.TypeSerializerSingleton;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/**
 * Packs records on their way to a sink. An unaligned checkpoint holds those in flight with no note
 * of their format, so the first byte of each says it.
 */
abstract class InFlightSerializer<T> extends TypeSerializerSingleton<T> {
  private static final long serialVersionUID = 1;

  /** The flag with which Flink's POJO serializer began a record of 0.1.0. */
  private static final int POJO = 2;

  /** No flag of that serializer. */
  private static final int PACKED = 16;

  private final String what;

  InFlightSerializer(String what) {
    this.what = what;
  }

  abstract void write(T record, DataOutput out) throws IOException;

  abstract T read(DataInput in) throws IOException;

  /** A POJO's fields come in the order of their names, and an enum as its position. */
  abstract T readPojo(DataInput in) throws IOException;

  /** Passes the flag that says whether a POJO's next field is null, which none was. */
  static DataInput field(DataInput in) throws IOException {
    in.readBoolean();
    return in;
  }

  @Override
  public final void serialize(T record, DataOutputView out) throws IOException {
    out.writeByte(PACKED);
    write(record, out);
  }

  @Override
  public final T deserialize(DataInputView in) throws IOException {
    return Stored.read(
        what,
        () -> {
          int format = in.readByte();
          if (format == POJO) {
            return readPojo(in);
          }
          Stored.checkVersion(format, PACKED);
          return read(in);
        });
  }

  @Override
  public final T deserialize(T reuse, DataInputView in) throws IOException {
    return deserialize(in);
  }

  /** No operator of the job changes a record. */
  @Override
  public final T copy(T record) {
    return record;
  }

  @Override
  public final T copy(T record, T reuse) {
    return record;
  }

  @Override
  public final void copy(DataInputView in, DataOutputView out) throws IOException {
    serialize(deserialize(in), out);
  }

  @Override
  public final @Nullable T createInstance() {
    return null;
  }

  @Override
  public final boolean isImmutableType() {
    return true;
  }

  @Override
  public final int getLength() {
    return -1;
  }
}
