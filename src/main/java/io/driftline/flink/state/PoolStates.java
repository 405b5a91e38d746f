package io.driftline.flink.state;

import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.api.common.typeinfo.Types;

/** The keyed state of the pooling stage. The names are part of every savepoint. */
public final class PoolStates {
  /** The timer service, named as a keyed function's is so that an export finds it. */
  public static final String TIMERS = "user-timers";

  private PoolStates() {}

  /** A member's or a group's state, in its operator. */
  public static ValueStateDescriptor<byte[]> numbers() {
    return new ValueStateDescriptor<>(
        "pool", PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO);
  }

  /** What waits in a lane, by the time at which it is due; each time has an event-time timer. */
  public static MapStateDescriptor<Long, byte[]> lane() {
    return new MapStateDescriptor<>(
        "lane", Types.LONG, PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO);
  }
}
