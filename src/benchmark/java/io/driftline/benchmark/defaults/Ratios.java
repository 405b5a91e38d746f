package io.driftline.benchmark.defaults;

import io.driftline.benchmark.defaults.DefaultBenchmark.Load;
import java.util.Locale;
import java.util.Map;

/** Compares the speeds of one run, which say more than any of them alone on a shared host. */
final class Ratios {
  private Ratios() {}

  static void print(Map<Load, Map<String, Object>> results) {
    Object fewest = results.getOrDefault(Load.TOPIC_10K, Map.of()).get(Contender.DRIFTLINE.label);
    results.forEach((load, jobs) -> {
      Object own = jobs.get(Contender.DRIFTLINE.label);
      print(load, own, Contender.RELEASE.label, jobs.get(Contender.RELEASE.label));
      print(load, own, "the ceiling", jobs.get(Contender.CEILING.label));
      if (load != Load.TOPIC_10K && !load.isFile()) {
        print(load, own, "its speed with 10,000 keys", fewest);
      }
    });
  }

  private static void print(Load load, Object own, String name, Object other) {
    // A job that was cut short looks faster than it is.
    if (own instanceof Measured one && other instanceof Measured two && !one.wasCutShort()) {
      System.out.printf(
          Locale.ROOT,
          "%-11s %s%.2f times %s%n",
          load,
          two.wasCutShort() ? "over " : "",
          one.speed() / two.speed(),
          name);
    }
  }
}
