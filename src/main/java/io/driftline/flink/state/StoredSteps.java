package io.driftline.flink.state;

import io.driftline.shape.ShapeStore;
import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.ValueState;
import org.jspecify.annotations.Nullable;

/** The current key's open steps and cursor in the shaping operator. Each says its own version. */
public final class StoredSteps implements ShapeStore {
  private final MapState<Long, double[]> steps;
  private final ValueState<double[]> cursor;

  public StoredSteps(RuntimeContext runtime) {
    steps = runtime.getMapState(StateDescriptors.openSteps());
    cursor = runtime.getState(StateDescriptors.stepCursor());
  }

  /** By the time at which they close. */
  public Map<Long, double[]> all() throws Exception {
    Map<Long, double[]> all = new TreeMap<>();
    steps.entries().forEach(entry -> all.put(entry.getKey(), entry.getValue()));
    return all;
  }

  @Override
  public double @Nullable [] step(long closes) throws Exception {
    return steps.get(closes);
  }

  @Override
  public void putStep(long closes, double @Nullable [] packed) throws Exception {
    if (packed == null) {
      steps.remove(closes);
    } else {
      steps.put(closes, packed);
    }
  }

  @Override
  public double @Nullable [] cursor() throws IOException {
    return cursor.value();
  }

  @Override
  public void putCursor(double @Nullable [] packed) throws IOException {
    if (packed == null) {
      cursor.clear();
    } else {
      cursor.update(packed);
    }
  }
}
