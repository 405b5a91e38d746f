package io.driftline.flink;

import io.driftline.flink.operator.SideOutputs;
import io.driftline.monitor.Alert;
import org.apache.flink.api.common.serialization.SerializerConfig;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.java.typeutils.GenericTypeInfo;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/** The type of alerts between a job file's operators. A user's own job gets them as POJOs. */
final class AlertType extends GenericTypeInfo<Alert> {
  /** {@link SideOutputs#ALERTS} in this type: Flink tells side outputs apart by id alone. */
  static final OutputTag<Alert> SIDE_OUTPUT =
      new OutputTag<>(SideOutputs.ALERTS.getId(), new AlertType());

  private static final long serialVersionUID = 1;

  private AlertType() {
    super(Alert.class);
  }

  @Override
  public TypeSerializer<Alert> createSerializer(SerializerConfig config) {
    return new AlertSerializer();
  }

  @Override
  public boolean canEqual(@Nullable Object other) {
    return other instanceof AlertType;
  }
}
