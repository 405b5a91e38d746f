package io.driftline.flink.savepoint;

import static org.apache.flink.util.Preconditions.checkArgument;

import io.driftline.flink.PendingDecisions;
import io.driftline.flink.StateDescriptors;
import io.driftline.io.UnusableInputException;
import io.driftline.learner.KeyState;
import io.driftline.learner.Layout;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.state.api.functions.KeyedStateReaderFunction;
import org.apache.flink.streaming.api.TimerService;
import org.jspecify.annotations.Nullable;

/** All that the model operator keeps for the current key, to and from a line. */
final class ModelState {
  private final Layout layout;
  private final ValueState<KeyState> keys;
  private final MapState<Long, double[]> history;
  private final PendingDecisions decisions;

  ModelState(RuntimeContext runtime, Header header) {
    layout = header.layout();
    keys = runtime.getState(StateDescriptors.keys(header.serializer()));
    history = runtime.getMapState(StateDescriptors.history());
    decisions = new PendingDecisions(runtime);
  }

  /** The state that a line describes. Throws if it describes none that the layout allows. */
  static @Nullable KeyState keyState(Line line, Layout layout) throws IOException {
    if (line.posterior() == null) {
      checkArgument(line.tracking() == null, "tracking needs a posterior");
      return null;
    }
    checkArgument(line.tracking() != null, "a posterior needs tracking");
    KeyState key = new KeyState(layout, line.posterior().toState(layout));
    return Json.MAPPER.readerForUpdating(key).readValue(line.tracking());
  }

  Line read(String name, KeyedStateReaderFunction.Context context) throws Exception {
    KeyState key = keys.value();
    Map<Long, double[]> smoothing = new TreeMap<>();
    history.entries().forEach(entry -> smoothing.put(entry.getKey(), entry.getValue()));
    return new Line(
        name,
        key == null ? null : Posterior.of(layout, key.posterior),
        key == null ? null : Json.MAPPER.valueToTree(key),
        times(context.registeredEventTimeTimers()),
        times(context.registeredProcessingTimeTimers()),
        smoothing.isEmpty() ? null : smoothing,
        decisions.read(),
        null);
  }

  void write(Line line, TimerService timers) throws Exception {
    if (keys.value() != null || decisions.read() != null) {
      throw new UnusableInputException("the key " + line.key() + " has two lines in the export");
    }
    keys.update(keyState(line, layout));
    forEachTime(line.timers(), timers::registerEventTimeTimer);
    forEachTime(line.wallTimers(), timers::registerProcessingTimeTimer);
    if (line.smoothing() != null) {
      history.putAll(line.smoothing());
    }
    if (line.bandit() != null) {
      decisions.write(line.bandit());
    }
  }

  static void forEachTime(@Nullable List<String> times, LongConsumer action) {
    if (times != null) {
      times.forEach(time -> action.accept(Times.read(time)));
    }
  }

  private static @Nullable List<String> times(Set<Long> timers) {
    return timers.isEmpty() ? null : timers.stream().sorted().map(Times::write).toList();
  }
}
