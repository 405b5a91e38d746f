package io.driftline.flink.savepoint;

import io.driftline.flink.state.PendingDecisions;
import io.driftline.flink.state.StateDescriptors;
import io.driftline.io.UnusableInputException;
import io.driftline.learner.KeyState;
import java.util.Map;
import java.util.TreeMap;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.state.api.functions.KeyedStateReaderFunction;
import org.apache.flink.streaming.api.TimerService;

/** All that the model operator keeps for the current key, to and from a line. */
final class ModelState {
  private final ValueState<KeyState> keys;
  private final MapState<Long, double[]> history;
  private final PendingDecisions decisions;

  ModelState(RuntimeContext runtime, ExportHeader header) {
    keys = runtime.getState(StateDescriptors.keys(header.serializer()));
    history = runtime.getMapState(StateDescriptors.history());
    decisions = new PendingDecisions(runtime);
  }

  ExportLine read(String name, KeyedStateReaderFunction.Context context) throws Exception {
    Map<Long, double[]> smoothing = new TreeMap<>();
    history.entries().forEach(entry -> smoothing.put(entry.getKey(), entry.getValue()));
    return new ExportLine.OfModel(
        name,
        keys.value(),
        context.registeredEventTimeTimers().stream().sorted().toList(),
        context.registeredProcessingTimeTimers().stream().sorted().toList(),
        smoothing,
        decisions.read());
  }

  void write(ExportLine.OfModel line, TimerService timers) throws Exception {
    if (keys.value() != null || decisions.read() != null) {
      throw new UnusableInputException("the key " + line.key() + " has two lines in the export");
    }
    keys.update(line.state());
    line.timers().forEach(timers::registerEventTimeTimer);
    line.wallTimers().forEach(timers::registerProcessingTimeTimer);
    history.putAll(line.smoothing());
    if (line.bandit() != null) {
      decisions.write(line.bandit());
    }
  }
}
