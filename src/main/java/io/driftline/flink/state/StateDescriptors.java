package io.driftline.flink.state;

import io.driftline.learner.KeyState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple2;

/** The keyed state of a series. The names are part of every savepoint. */
public final class StateDescriptors {
  private StateDescriptors() {}

  /** Each key's posterior and clock, in the model operator. */
  public static ValueStateDescriptor<KeyState> keys(KeyStateSerializer serializer) {
    return new ValueStateDescriptor<>("posterior", serializer);
  }

  /** Filtered states that wait for smoothing, in the model operator. */
  public static MapStateDescriptor<Long, double[]> history() {
    return new MapStateDescriptor<>(
        "history", Types.LONG, PrimitiveArrayTypeInfo.DOUBLE_PRIMITIVE_ARRAY_TYPE_INFO);
  }

  /** Held events in the hold operator, by time and chunk; each time has an event-time timer. */
  public static MapStateDescriptor<Tuple2<Long, Integer>, byte[]> held() {
    return new MapStateDescriptor<>(
        "held",
        Types.TUPLE(Types.LONG, Types.INT),
        PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO);
  }

  /** The accumulators in the shaping operator, by the time at which their step closes. */
  public static MapStateDescriptor<Long, double[]> openSteps() {
    return new MapStateDescriptor<>(
        "open-steps", Types.LONG, PrimitiveArrayTypeInfo.DOUBLE_PRIMITIVE_ARRAY_TYPE_INFO);
  }

  /** What a key keeps between steps, in the shaping operator. */
  public static ValueStateDescriptor<double[]> stepCursor() {
    return new ValueStateDescriptor<>(
        "step-cursor", PrimitiveArrayTypeInfo.DOUBLE_PRIMITIVE_ARRAY_TYPE_INFO);
  }

  /** How many events a key has in {@link #held()}. */
  public static ValueStateDescriptor<Integer> heldCount() {
    return new ValueStateDescriptor<>("held-count", Types.INT);
  }
}
