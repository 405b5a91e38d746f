package io.driftline.flink;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftline.monitor.Alert;
import java.io.IOException;
import org.apache.flink.api.common.serialization.SerializerConfigImpl;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.junit.jupiter.api.Test;

/** Public, since Flink takes only a public record for a POJO. */
public class AlertSerializerTest {
  /** {@link Alert} as 0.1.0 had it. */
  public record ReleasedAlert(
      String key,
      long time,
      Alert.Kind kind,
      Alert.Direction direction,
      double score,
      double expected,
      double observed) {}

  @Test
  void readsAlertsThatTheFirstReleaseLeftInFlightBeforeItsOwn() throws IOException {
    SerializerConfigImpl config = new SerializerConfigImpl();
    TypeSerializer<Alert> serializer = AlertType.SIDE_OUTPUT.getTypeInfo().createSerializer(config);
    Alert current =
        new Alert("b", 5, Alert.Kind.SHIFT, Alert.Direction.UP, 6, 7, 8, "id", 9, 10, "why");
    DataOutputSerializer out = new DataOutputSerializer(64);
    Types.POJO(ReleasedAlert.class)
        .createSerializer(config)
        .serialize(
            new ReleasedAlert("é😀", 1, Alert.Kind.SILENCE, Alert.Direction.DOWN, 2, 3, 4), out);
    serializer.serialize(current, out);

    DataInputDeserializer in = new DataInputDeserializer(out.getCopyOfBuffer());

    assertThat(serializer.deserialize(in))
        .isEqualTo(new Alert("é😀", 1, Alert.Kind.SILENCE, Alert.Direction.DOWN, 2, 3, 4));
    assertThat(serializer.deserialize(in)).isEqualTo(current);
    assertThat(in.available()).isZero();
  }
}
