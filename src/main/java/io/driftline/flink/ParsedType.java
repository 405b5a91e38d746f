package io.driftline.flink;

import io.driftline.Internal;
import io.driftline.learner.Event;
import io.driftline.learner.Parsed;
import org.apache.flink.api.common.serialization.SerializerConfig;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.jspecify.annotations.Nullable;

/** Flink's type for events and rejections, which keeps them from Kryo. */
@Internal
public final class ParsedType<T extends Parsed> extends TypeInformation<T> {
  public static final ParsedType<Parsed> ANY = new ParsedType<>(Parsed.class);
  public static final ParsedType<Event> EVENT = new ParsedType<>(Event.class);
  private static final long serialVersionUID = 1;

  private final Class<T> type;

  private ParsedType(Class<T> type) {
    this.type = type;
  }

  @Override
  public TypeSerializer<T> createSerializer(SerializerConfig config) {
    return new ParsedSerializer<>();
  }

  @Override
  public Class<T> getTypeClass() {
    return type;
  }

  @Override
  public boolean isBasicType() {
    return false;
  }

  @Override
  public boolean isTupleType() {
    return false;
  }

  @Override
  public boolean isKeyType() {
    return false;
  }

  @Override
  public int getArity() {
    return 1;
  }

  @Override
  public int getTotalFields() {
    return 1;
  }

  @Override
  public boolean canEqual(Object other) {
    return other instanceof ParsedType;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ParsedType<?> that && type == that.type;
  }

  @Override
  public int hashCode() {
    return type.hashCode();
  }

  @Override
  public String toString() {
    return type.getSimpleName();
  }
}
