package io.driftline.benchmark.alerts;

import io.driftline.testing.Data;
import io.driftline.testing.Noise;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The default job's alerts, on simulated series and against labelled incidents. With the argument
 * {@code quick} it leaves out the Random Cut Forest and the other sensitivities.
 */
public final class AlertsBenchmark {
  private static final List<Double> SENSITIVITIES = List.of(0.01, 0.1, 0.3, 3.0, 10.0, 100.0);
  private static final List<Noise> NOISES =
      List.of(
          Noise.gaussian(100, 5),
          Noise.poisson(0.5),
          Noise.poisson(4),
          Noise.poisson(50),
          Noise.overdispersed(20, 3),
          Noise.overdispersed(5, 1));

  private AlertsBenchmark() {}

  public static void main(String[] arguments) throws IOException {
    boolean quick = List.of(arguments).contains("quick");
    simulations();
    for (String name : List.of("nab", "wsd")) {
      Optional<Path> file = Data.findSet("labelled/" + name + ".csv.gz");
      if (file.isEmpty()) {
        print("%nSKIPPED %s, which does not ship with Driftline; set DRIFTLINE_DATA", name);
        continue;
      }
      labelled(name, LabelledSeries.read(file.get()), quick);
    }
  }

  private static void labelled(String name, List<LabelledSeries> set, boolean quick) {
    print("%n%-44s %9s %6s %13s %6s %6s", name, "incidents", "found", "false alerts", "F1", "NAB");
    report("Driftline", set, set.stream().map(series -> series.alerts(1)).toList());
    if (quick) {
      return;
    }
    List<ForestScores> forests =
        set.stream().map(series -> ForestScores.of(series.values())).toList();
    ToDoubleFunction<Totals> measure =
        name.equals("nab") ? all -> all.nab().normalised() : all -> all.counts().f1();
    // The forest is given the threshold that suits the whole set best.
    double best =
        IntStream.rangeClosed(10, 60)
            .mapToObj(tenths -> tenths / 10.0)
            .max(
                Comparator.comparingDouble(
                    each -> measure.applyAsDouble(Totals.of(set, alerts(forests, each), 1))))
            .orElseThrow();
    report("Random Cut Forest at " + best, set, alerts(forests, best));
    for (double each : SENSITIVITIES) {
      row(
          "sensitivity " + each,
          Totals.of(set, set.stream().map(series -> series.alerts(each)).toList(), 1));
    }
  }

  private static List<List<Integer>> alerts(List<ForestScores> forests, double threshold) {
    return forests.stream().map(forest -> forest.alerts(threshold)).toList();
  }

  /** All series, and then every third from the second: those of wsd were left out of the tuning. */
  private static void report(String name, List<LabelledSeries> set, List<List<Integer>> alerts) {
    row(name, Totals.of(set, alerts, 1));
    row(name + ", every third series", Totals.of(set, alerts, 3));
  }

  private static void row(String name, Totals totals) {
    IncidentScore counts = totals.counts();
    print(
        "%-44s %9d %6d %13d %6.3f %6.1f",
        name,
        counts.incidents(),
        counts.found(),
        counts.falseAlerts(),
        counts.f1(),
        totals.nab().normalised());
  }

  private record Totals(IncidentScore counts, NabScore nab) {
    static Totals of(List<LabelledSeries> set, List<List<Integer>> alerts, int every) {
      IncidentScore counts = IncidentScore.NONE;
      NabScore nab = new NabScore(0, 0, 0, 0);
      for (int i = 1 % every; i < set.size(); i += every) {
        counts = counts.plus(IncidentScore.of(set.get(i).labels(), alerts.get(i)));
        nab = nab.plus(NabScore.of(set.get(i).labels(), alerts.get(i)));
      }
      return new Totals(counts, nab);
    }
  }

  private static void simulations() {
    print("Simulated series, quiet and with a lasting jump of ten standard deviations");
    print(
        "%-32s %12s %14s %12s %15s %12s",
        "series", "false/2,000", "alert within 3", "alerts/jump", "coverage after", "width ratio");
    for (Noise noise : NOISES) {
      AlertTrial trial = AlertTrial.of(noise);
      String kind = noise.kind().name().toLowerCase(Locale.ROOT).replace('_', ' ');
      print(
          "%-32s %12.2f %13.0f%% %12.2f %14.1f%% %12.2f",
          String.format(Locale.ROOT, "%s %.1f, sd %.1f", kind, noise.mean(), noise.deviation()),
          trial.falseAlerts(),
          100 * trial.caught(),
          trial.alertsPerJump(),
          100 * trial.coverage(),
          trial.widthRatio());
    }
  }

  private static void print(String format, Object... values) {
    System.out.printf(Locale.ROOT, format + "%n", values);
  }
}
