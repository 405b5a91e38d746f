package io.driftline.benchmark.incidents;

import io.driftline.learner.Clock;
import io.driftline.monitor.Alert;
import io.driftline.monitor.Incident;
import io.driftline.monitor.incident.GroupingSettings;
import io.driftline.monitor.incident.IncidentStage;
import io.driftline.monitor.incident.KeyReport;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.function.IntFunction;

/** What the grouping of incidents stores and writes when very many keys fail and recover. */
public final class IncidentsBenchmark {
  private static final int MILLION = 1_000_000;
  private static final long MINUTE = 60_000;
  private static final int MEASURE_EVERY = 19_999;

  private final List<Incident> records = new ArrayList<>();
  private final IncidentStage stage =
      new IncidentStage(Clock.grid("1min"), GroupingSettings.DEFAULT, () -> 0, records::add);
  private int largestState;
  private long measuring;

  private IncidentsBenchmark() {}

  public static void main(String[] arguments) throws IOException {
    System.out.println("| keys that fail | over steps | records | largest state | seconds |");
    IntFunction<String> host = i -> "{\"region\":\"r" + i / MILLION + "\",\"host\":\"h" + i + "\"}";
    new IncidentsBenchmark().run("a million of one field", i -> "k" + i, MILLION, 1);
    new IncidentsBenchmark().run("a million hosts of one region", host, MILLION, 1);
    new IncidentsBenchmark().run("the same", host, MILLION, 60);
    new IncidentsBenchmark()
        .run("a million sets of 10 labels", IncidentsBenchmark::labels, MILLION, 1);
    new IncidentsBenchmark().run("20,000 of those", IncidentsBenchmark::labels, 20_000, 1);
  }

  private static String labels(int key) {
    SplittableRandom random = new SplittableRandom(key);
    StringJoiner labels = new StringJoiner(",", "{", ",\"pod\":\"p" + key + "\"}");
    for (int label = 1; label < 10; label++) {
      labels.add("\"label" + label + "\":\"v" + random.nextInt(1 << label) + "\"");
    }
    return labels.toString();
  }

  /** As many other keys stay well. */
  private void run(String name, IntFunction<String> key, int failing, int steps)
      throws IOException {
    for (int i = 0; i < 2 * failing; i++) {
      stage.offer(KeyReport.present(key.apply(i), 0));
    }
    long began = System.nanoTime();
    for (boolean recovers : new boolean[] {false, true}) {
      for (int i = 0; i < failing; i++) {
        long start = (1 + (long) i * steps / failing) * MINUTE;
        Alert alert = alert(key.apply(i), start, i);
        KeyReport report = recovers ? recovery(alert) : KeyReport.opened(alert);
        stage.advance(report.time() - 1);
        stage.offer(report);
        if (i % MEASURE_EVERY == 0) {
          measure();
        }
      }
    }
    stage.closeAll();
    System.out.printf(
        Locale.ROOT,
        "| %s | %d | %d | %.1f MB | %.1f |%n",
        name,
        steps,
        records.size(),
        largestState / 1e6,
        (System.nanoTime() - began - measuring) / 1e9);
  }

  private void measure() throws IOException {
    long began = System.nanoTime();
    DataOutputStream state = new DataOutputStream(OutputStream.nullOutputStream());
    stage.write(state);
    largestState = Math.max(largestState, state.size());
    measuring += System.nanoTime() - began;
  }

  private static Alert alert(String key, long time, long id) {
    return new Alert(
        key,
        time,
        Alert.Kind.OUTLIER,
        Alert.Direction.DOWN,
        40,
        200,
        0,
        HexFormat.of().toHexDigits(id),
        191,
        208,
        "The value is unusually far below the forecast. It is 0, where 200 was expected (191 to 208).");
  }

  private static KeyReport recovery(Alert alert) {
    long end = alert.time() + 100 * MINUTE;
    return KeyReport.changed(
        new Incident(
            alert.key(),
            end,
            alert.id(),
            Incident.Status.RESOLVED,
            alert.time(),
            end,
            1,
            new String[] {alert.key()},
            alert.kind(),
            alert.direction(),
            200,
            200,
            "The values are ordinary again."));
  }
}
