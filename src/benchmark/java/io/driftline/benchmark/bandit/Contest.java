package io.driftline.benchmark.bandit;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Properties;

/** Plays every policy on every problem, with settings that were tuned on other seeds. */
final class Contest {
  private static final Path TUNED = Path.of("src/benchmark/bandit-tuning.properties");
  private static final int REPORTED_SEED = 101;
  private static final int REPORTED_RUNS = 10;

  private Contest() {}

  /** Reports regrets; {@code only} may name problems and policies. */
  static void play(List<String> only) throws IOException {
    System.out.printf("%nTotal regret: mean of %d runs ± its standard error%n", REPORTED_RUNS);
    List<Contender> contenders = contenders(only);
    for (Problem problem : problems(only)) {
      System.out.printf("%s, %,d rounds%n", problem.name(), problem.dealer().rounds(0).size());
      for (Contender contender : contenders) {
        Tuning tuning = recorded(problem, contender);
        report(contender.name(), contender, problem, tuning);
      }
    }
  }

  /** Searches on from the settings in {@link #TUNED}, and prints the best as its lines. */
  static void tune(List<String> only) throws IOException {
    List<Contender> contenders = contenders(only);
    for (Problem problem : problems(only)) {
      for (Contender contender : contenders) {
        if (contender.grid().values().isEmpty()) {
          continue;
        }
        Tuning best = new Search(contender, problem).bestFrom(recorded(problem, contender));
        System.out.println(problem.name() + "." + contender.name() + ": " + best);
      }
    }
  }

  private static Tuning recorded(Problem problem, Contender contender) throws IOException {
    Properties tuned = new Properties();
    try (Reader reader = Files.newBufferedReader(TUNED)) {
      tuned.load(reader);
    }
    String line = tuned.getProperty(problem.name() + "." + contender.name());
    return line == null ? contender.start() : Tuning.parse(line);
  }

  private static void report(String label, Contender contender, Problem problem, Tuning tuning) {
    double[] regrets = contender.regrets(problem, tuning, REPORTED_SEED, REPORTED_RUNS);
    System.out.printf("  %-20s %16s   %s%n", label, Spread.of(regrets).format(1), tuning);
  }

  private static List<Problem> problems(List<String> only) {
    return chosen(Problems.NAMES, only).stream().flatMap(name -> load(name).stream()).toList();
  }

  private static Optional<Problem> load(String name) {
    Optional<Problem> problem = Problems.named(name);
    if (problem.isEmpty()) {
      System.out.println(name + " is skipped: its data do not ship; set DRIFTLINE_DATA");
    }
    return problem;
  }

  private static List<Contender> contenders(List<String> only) {
    List<String> names = chosen(Contender.ALL.stream().map(Contender::name).toList(), only);
    return Contender.ALL.stream()
        .filter(contender -> names.contains(contender.name()))
        .filter(contender -> !contender.name().equals("vowpal-wabbit") || Wabbit.loads())
        .toList();
  }

  private static List<String> chosen(List<String> all, List<String> only) {
    List<String> named = all.stream().filter(only::contains).toList();
    return named.isEmpty() ? all : named;
  }
}
