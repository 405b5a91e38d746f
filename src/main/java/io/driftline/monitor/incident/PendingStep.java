package io.driftline.monitor.incident;

import io.driftline.monitor.Incident;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What the model has reported of a step that is not yet closed. */
final class PendingStep {
  /** By time; a key's old incident ends before its new one opens. */
  static final Comparator<Incident> IN_ORDER =
      Comparator.comparingLong(Incident::time)
          .thenComparingLong(Incident::start)
          .thenComparing(Incident::status)
          .thenComparing(Incident::key)
          .thenComparing(Incident::id);

  record Resolves(int count, long latest) {
    Resolves plus(Resolves other) {
      return new Resolves(count + other.count, Math.max(latest, other.latest));
    }
  }

  final StepAlerts alerts;
  final Census present = new Census();

  /** By {@link StepAlerts#cell}: alerts that were only counted are also only counted out. */
  final Map<String, Resolves> foldedResolves = new HashMap<>();

  private final List<Incident> changes = new ArrayList<>();

  /** By the wall clock, when it began to wait and when it last grew. A restore sets both anew. */
  long waitingSince;

  long grewAt;

  PendingStep(long step, long now) {
    alerts = new StepAlerts(step);
    waitingSince = now;
    grewAt = now;
  }

  /** Call before adding a record of an incident. */
  void noteArrival(long now) {
    if (alerts.count() == 0 && changes.isEmpty() && foldedResolves.isEmpty()) {
      waitingSince = now;
    }
    grewAt = now;
  }

  void addChange(Incident own) {
    changes.add(own);
  }

  /** The updates and resolves of the keys' own incidents. */
  List<Incident> changes() {
    changes.sort(IN_ORDER);
    return changes;
  }

  void write(DataOutput out) throws IOException {
    alerts.write(out);
    present.write(out);
    out.writeInt(changes.size());
    for (Incident change : changes) {
      IncidentCodec.write(change, out);
    }
    out.writeInt(foldedResolves.size());
    for (Map.Entry<String, Resolves> cell : foldedResolves.entrySet()) {
      IncidentCodec.writeText(cell.getKey(), out);
      out.writeInt(cell.getValue().count);
      out.writeLong(cell.getValue().latest);
    }
  }

  void read(DataInput in) throws IOException {
    alerts.read(in);
    present.read(in);
    for (int left = in.readInt(); left > 0; left--) {
      changes.add(IncidentCodec.read(in));
    }
    for (int left = in.readInt(); left > 0; left--) {
      foldedResolves.put(IncidentCodec.readText(in), new Resolves(in.readInt(), in.readLong()));
    }
  }
}
