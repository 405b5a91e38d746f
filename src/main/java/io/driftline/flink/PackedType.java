package io.driftline.flink;

import io.driftline.flink.operator.SideOutputs;
import io.driftline.monitor.Alert;
import io.driftline.monitor.Interval;
import org.apache.flink.api.common.serialization.SerializerConfig;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.java.typeutils.GenericTypeInfo;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/**
 * The type, between a job file's operators, of a record that has gained fields since a release. A
 * user's own job gets POJOs. Flink tells side outputs apart by id alone.
 */
final class PackedType<T> extends GenericTypeInfo<T> {
  static final OutputTag<Alert> ALERTS =
      new OutputTag<>(
          SideOutputs.ALERTS.getId(), new PackedType<>(Alert.class, new AlertSerializer()));
  static final OutputTag<Interval> INTERVALS =
      new OutputTag<>(
          SideOutputs.INTERVALS.getId(),
          new PackedType<>(Interval.class, new IntervalSerializer()));

  private static final long serialVersionUID = 1;

  private final TypeSerializer<T> serializer;

  private PackedType(Class<T> type, TypeSerializer<T> serializer) {
    super(type);
    this.serializer = serializer;
  }

  @Override
  public TypeSerializer<T> createSerializer(SerializerConfig config) {
    return serializer;
  }

  @Override
  public boolean canEqual(@Nullable Object other) {
    return other instanceof PackedType;
  }
}
