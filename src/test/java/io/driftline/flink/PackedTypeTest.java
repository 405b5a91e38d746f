package io.driftline.flink;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftline.monitor.Alert;
import io.driftline.monitor.Interval;
import java.io.IOException;
import org.apache.flink.api.common.serialization.SerializerConfigImpl;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.junit.jupiter.api.Test;

/** Public, since Flink takes only a public record for a POJO. */
public class PackedTypeTest {
  /** {@link Alert} as 0.1.0 had it. */
  public record ReleasedAlert(
      String key,
      long time,
      Alert.Kind kind,
      Alert.Direction direction,
      double score,
      double expected,
      double observed) {}

  /** {@link Interval} as 0.1.0 had it. */
  public record ReleasedInterval(
      String key,
      long time,
      Interval.Kind kind,
      double[] y,
      double[] mean,
      double[] lower,
      double[] upper,
      double logDensity,
      double[] signalMean,
      double[] signalVariance,
      boolean late) {}

  @Test
  void readsIntervalsThatTheFirstReleaseLeftInFlightBeforeItsOwn() throws IOException {
    SerializerConfigImpl config = new SerializerConfigImpl();
    TypeSerializer<Interval> serializer =
        PackedType.INTERVALS.getTypeInfo().createSerializer(config);
    double[][] all = {{1, 2}, {3, 4}, {5, 6}, {7, 8}, {9}, {10}};
    Interval.Kind tick = Interval.Kind.TICK;
    Interval current =
        new Interval(
            "b", 5, tick, all[5], all[4], all[3], all[2], 6, all[1], all[0], false, "short");
    DataOutputSerializer out = new DataOutputSerializer(64);
    Types.POJO(ReleasedInterval.class)
        .createSerializer(config)
        .serialize(
            new ReleasedInterval(
                "é😀", 1, tick, all[0], all[1], all[2], all[3], -2, all[4], all[5], true),
            out);
    serializer.serialize(current, out);

    DataInputDeserializer in = new DataInputDeserializer(out.getCopyOfBuffer());

    assertThat(serializer.deserialize(in))
        .usingRecursiveComparison()
        .isEqualTo(
            new Interval("é😀", 1, tick, all[0], all[1], all[2], all[3], -2, all[4], all[5], true));
    assertThat(serializer.deserialize(in)).usingRecursiveComparison().isEqualTo(current);
    assertThat(in.available()).isZero();
  }

  @Test
  void readsAlertsThatTheFirstReleaseLeftInFlightBeforeItsOwn() throws IOException {
    SerializerConfigImpl config = new SerializerConfigImpl();
    TypeSerializer<Alert> serializer = PackedType.ALERTS.getTypeInfo().createSerializer(config);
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
