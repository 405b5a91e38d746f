package io.driftline.report;

import io.driftline.config.Stream;
import io.driftline.monitor.incident.GroupRecords;
import io.driftline.monitor.incident.Scope;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The largest incidents of a folder, each with its alerts. Those that merged count as one. */
final class IncidentList {
  private static final int LISTED = 200;

  /** The gravest keys of so many incidents get charts, whatever their rank. */
  private static final int CHARTED = 20;

  /** The most incidents whose ids are remembered, to tell their alerts from those around them. */
  private static final int REMEMBERED = 200_000;

  long count;

  private final TreeSet<IncidentRow> listed = new TreeSet<>(IncidentRow.LARGEST_FIRST);
  private final Map<String, IncidentRow> byId = new HashMap<>();

  /** From an alert's id to that of the incident which it opened, or which that merged into. */
  private final Map<String, String> successors = new HashMap<>();

  /** Those of many keys before the others, which can have taken in only a total. */
  private List<IncidentRow> latestFirst = List.of();

  private IncidentList() {}

  static IncidentList of(OutputFolder folder) throws IOException {
    IncidentList list = new IncidentList();
    if (folder.read(Stream.INCIDENTS, list::add) > 0) {
      list.latestFirst =
          list.listed.stream()
              .sorted(
                  Comparator.<IncidentRow, Boolean>comparing(row -> row.count == 1)
                      .thenComparingDouble(row -> -row.start))
              .toList();
      folder.read(Stream.INCIDENTS, list::remember);
      folder.read(Stream.ALERTS, list::trace);
    }
    return list;
  }

  List<String> gravestKeys() {
    return listed.stream().limit(CHARTED).flatMap(row -> row.examples.stream()).toList();
  }

  List<Object> data() {
    return listed.stream().map(IncidentRow::data).toList();
  }

  private void add(OutputRecord line) {
    IncidentRow before = byId.remove(line.text("id"));
    if (before != null) {
      listed.remove(before);
    }
    count += line.text("status").equals("open") ? 1 : 0;
    if (GroupRecords.mergedInto(line.text("reason")) != null) {
      count--;
      return;
    }
    boolean ends = line.text("status").equals("resolved");
    IncidentRow row = new IncidentRow(line, ends && before != null ? before.news : line);
    byId.put(row.id, row);
    listed.add(row);
    if (listed.size() > LISTED) {
      byId.remove(listed.pollLast().id);
    }
  }

  private void remember(OutputRecord line) {
    String whole = GroupRecords.mergedInto(line.text("reason"));
    String id = line.text("id");
    if (successors.size() >= REMEMBERED) {
      return;
    }
    if (whole != null) {
      successors.put(id, whole);
    } else if (line.text("status").equals("open")
        && around(line.scope(), line.time("start")) != null) {
      successors.putIfAbsent(id, id);
    }
  }

  private void trace(OutputRecord alert) {
    String id = alert.text("id");
    IncidentRow row = byId.get(id);
    if (row == null && successors.containsKey(id)) {
      // The count only guards against a cycle, which no job writes.
      for (int hops = 0; hops < LISTED && successors.containsKey(id); hops++) {
        id = successors.get(id);
      }
      row = byId.get(id);
    } else if (row == null) {
      row = around(alert.scope(), alert.time());
    }
    if (row != null) {
      row.addAlert(alert);
    }
  }

  private @Nullable IncidentRow around(Scope key, double time) {
    return latestFirst.stream().filter(row -> row.takesIn(key, time)).findFirst().orElse(null);
  }
}
