package io.driftline.flink.state;

import io.driftline.monitor.History;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.util.FlinkRuntimeException;

/** A key's filtered states, in keyed state. */
public final class StoredHistory implements History {
  private final CurrentKey.Scoped<MapState<Long, double[]>> entries;

  public StoredHistory(RuntimeContext runtime, CurrentKey current) {
    entries = current.scope(runtime.getMapState(StateDescriptors.history()));
  }

  @Override
  public double[] get(long index) {
    try {
      return entries.get().get(index);
    } catch (Exception e) {
      throw new FlinkRuntimeException("cannot read a key's history", e);
    }
  }

  @Override
  public void put(long index, double[] entry) {
    try {
      entries.get().put(index, entry);
    } catch (Exception e) {
      throw new FlinkRuntimeException("cannot write a key's history", e);
    }
  }

  @Override
  public void clear() {
    entries.get().clear();
  }
}
