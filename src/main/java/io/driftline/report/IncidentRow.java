package io.driftline.report;

import io.driftline.monitor.incident.Scope;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** One incident as its last record left it, and the strongest alerts that belong to it. */
final class IncidentRow {
  static final Comparator<IncidentRow> LARGEST_FIRST =
      Comparator.<IncidentRow>comparingDouble(row -> -row.count)
          .thenComparingDouble(row -> -row.start)
          .thenComparing(row -> row.id);

  private static final int ALERTS = 100;

  private record Entry(
      boolean example, double score, String key, double time, String id, List<Object> cells) {}

  final String id;
  final double count;
  final double start;
  final List<String> examples;
  private final Scope scope;
  private final double end;
  private final OutputRecord last;

  /** The record with which it opened or last grew, whose reason that of its end does not repeat. */
  final OutputRecord news;

  private final TreeSet<Entry> alerts =
      new TreeSet<>(
          Comparator.<Entry, Boolean>comparing(entry -> !entry.example)
              .thenComparingDouble(entry -> -entry.score)
              .thenComparing(Entry::key)
              .thenComparingDouble(Entry::time)
              .thenComparing(Entry::id));
  private long alertCount;

  IncidentRow(OutputRecord last, OutputRecord news) {
    this.last = last;
    this.news = news;
    id = last.text("id");
    count = Double.isNaN(last.number("count")) ? 1 : last.number("count");
    start = last.time("start");
    end = last.time("end");
    scope = last.scope();
    examples = last.keys("examples");
  }

  /** Whether it was open at an alert's time, under a key that takes in the alert's. */
  boolean takesIn(Scope key, double time) {
    boolean open = start <= time && !(time > end);
    return open && (key.summed().isEmpty() ? scope.covers(key) : scope.overlaps(key));
  }

  void addAlert(OutputRecord alert) {
    alertCount++;
    String key = alert.key();
    double score = Math.abs(alert.number("score"));
    alerts.add(
        new Entry(
            examples.contains(key),
            Double.isNaN(score) ? 0 : score,
            key,
            alert.time(),
            alert.text("id"),
            Arrays.asList(
                key,
                orNull(alert.time()),
                alert.text("kind"),
                alert.text("direction"),
                Digits.significant(alert.number("expected"), 5),
                Digits.significant(alert.number("observed"), 5))));
    if (alerts.size() > ALERTS) {
      alerts.pollLast();
    }
  }

  Object data() {
    boolean resolved = last.text("status").equals("resolved");
    return Arrays.asList(
        id,
        last.key(),
        (long) count,
        orNull(start),
        orNull(end),
        news.text("reason"),
        orNull(news.time()),
        resolved ? last.text("reason") : null,
        examples,
        alertCount,
        alerts.stream().map(Entry::cells).toList());
  }

  private static @Nullable Double orNull(double seconds) {
    return Double.isNaN(seconds) ? null : seconds;
  }
}
