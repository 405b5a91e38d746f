package io.driftline.benchmark.bandit;

import java.util.List;
import java.util.Locale;

/** {@code bin/benchmark bandit [PART]}: regret and speed of the bandit. */
public final class BanditBenchmark {
  private static final String USAGE =
      "usage: bin/benchmark bandit [paper | regret [NAME...] | tune [NAME...] | decide | kafka [SECONDS]]";

  private BanditBenchmark() {}

  public static void main(String[] arguments) throws Exception {
    Locale.setDefault(Locale.ROOT);
    List<String> rest = List.of(arguments).stream().skip(1).toList();
    for (String part :
        arguments.length == 0
            ? List.of("paper", "regret", "decide", "kafka")
            : List.of(arguments[0])) {
      switch (part) {
        case "paper" -> PaperSimulation.run();
        case "regret" -> Contest.play(rest);
        case "tune" -> Contest.tune(rest);
        case "decide" -> DecisionTime.run();
        case "kafka" -> RoundTrip.run(rest.isEmpty() ? 30 : Integer.parseInt(rest.get(0)));
        default -> {
          System.err.println(USAGE);
          System.exit(2);
        }
      }
    }
  }
}
