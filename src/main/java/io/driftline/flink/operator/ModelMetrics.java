package io.driftline.flink.operator;

import io.driftline.family.Prediction;
import io.driftline.learner.Event;
import io.driftline.monitor.Alert;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;

/** The metrics of the model operator. They are for the job, never for a key. */
public final class ModelMetrics {
  public static final String GROUP = "driftline";

  private final CheckpointedTotals totals;
  private final Counter events;
  private final Counter late;
  private final Counter fallbacks;
  private final Counter ticks;
  private final Counter scored;
  private final Counter covered;
  private final Map<Alert.Kind, Counter> alerts;
  private long eventsAtLastArrival;
  private long lastEventTime = Event.NO_TIME;
  private long lastArrival = System.currentTimeMillis();

  ModelMetrics(MetricGroup operator, CheckpointedTotals totals) {
    this.totals = totals;
    MetricGroup group = operator.addGroup(GROUP);
    events = group.counter("events");
    late = group.counter("late");
    fallbacks = group.counter("fallbacks");
    ticks = group.counter("ticks");
    scored = group.counter("intervalsScored");
    covered = group.counter("intervalsCovered");
    alerts = counters(group, "alerts", "kind", Alert.Kind.class);
    group.gauge(
        "lagMillis",
        () -> lastEventTime == Event.NO_TIME ? 0 : Math.max(0, lastArrival() - lastEventTime));
    group.gauge("secondsSinceLastEvent", () -> (System.currentTimeMillis() - lastArrival()) / 1000);
  }

  /** To within the time between readings, which spares each event a look at the clock. */
  private synchronized long lastArrival() {
    if (events.getCount() != eventsAtLastArrival) {
      eventsAtLastArrival = events.getCount();
      lastArrival = System.currentTimeMillis();
    }
    return lastArrival;
  }

  /** One counter for each constant of an enum, told apart by a label. */
  static <E extends Enum<E>> Map<E, Counter> counters(
      MetricGroup group, String name, String label, Class<E> kinds) {
    Map<E, Counter> counters = new EnumMap<>(kinds);
    for (E kind : kinds.getEnumConstants()) {
      counters.put(kind, group.addGroup(label, kind.name().toLowerCase(Locale.ROOT)).counter(name));
    }
    return counters;
  }

  void event(long time) {
    events.inc();
    totals.add(Total.EVENTS, 1);
    lastEventTime = time;
  }

  /** Takes an event back out of the summary, where it counts among the rejected instead. */
  void rejectedEvent() {
    totals.add(Total.EVENTS, -1);
  }

  void newKey() {
    totals.add(Total.KEYS, 1);
  }

  void late() {
    late.inc();
    totals.add(Total.LATE, 1);
  }

  void fallback() {
    fallbacks.inc();
    totals.add(Total.FALLBACKS, 1);
  }

  void tick() {
    ticks.inc();
  }

  void alert(Alert.Kind kind) {
    Objects.requireNonNull(alerts.get(kind)).inc();
    totals.add(Total.ALERTS, 1);
  }

  void score(double[] y, Prediction prediction) {
    for (int i = 0; i < y.length; i++) {
      if (Double.isNaN(y[i])) {
        continue;
      }
      int inside = y[i] >= prediction.lower[i] && y[i] <= prediction.upper[i] ? 1 : 0;
      scored.inc();
      covered.inc(inside);
      totals.add(Total.SCORED, 1);
      totals.add(Total.COVERED, inside);
      if (Double.isFinite(prediction.mean[i])) {
        totals.add(Total.ERRORS, 1);
        totals.add(Total.ABSOLUTE_ERROR, Math.abs(y[i] - prediction.mean[i]));
      }
    }
  }
}
