package io.driftline.benchmark.kernel;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/**
 * The cost of one step, without Flink. Arguments go to JMH: {@code driftline textbook -p size=8}
 * runs two filters at one size.
 */
public final class KernelBenchmark {
  private static final Path FOLDER = Path.of("target/benchmark");

  private KernelBenchmark() {}

  public static void main(String[] arguments)
      throws CommandLineOptionException, RunnerException, IOException, InterruptedException {
    CommandLineOptions given = new CommandLineOptions(arguments);
    checkSameAnswers();
    Files.createDirectories(FOLDER);
    OptionsBuilder options = new OptionsBuilder();
    options
        .parent(given)
        .addProfiler(GCProfiler.class)
        .shouldFailOnError(true)
        .output(FOLDER.resolve("kernel.log").toString());
    if (given.getIncludes().isEmpty()) {
      options.include(Steps.class.getName());
    }
    System.err.println("A full run takes about three minutes; see " + FOLDER.resolve("kernel.log"));
    List<Timing> timings = new ArrayList<>();
    new Runner(options.build()).run().forEach(result -> timings.add(Timing.of(result)));
    for (Timing peer : List.copyOf(timings)) {
      if (peer.filter().equals("textbook")) {
        Statsmodels.time(peer.size())
            .ifPresentOrElse(
                timings::add, () -> System.err.println("statsmodels is not installed; skipped"));
      }
    }
    System.out.println(Timing.HEADER);
    timings.forEach(timing -> System.out.println(timing.line()));
    System.out.println();
    printRatios(timings);
    new ObjectMapper()
        .writerWithDefaultPrettyPrinter()
        .writeValue(FOLDER.resolve("kernel.json").toFile(), timings);
  }

  private static void checkSameAnswers() {
    Workload data = new Workload("gaussian", 8);
    Stepper ours = new Stepper(data.model());
    Textbook textbook = new Textbook(data.transition());
    Textbook tidied = new Textbook(data.transition());
    for (int t = 0; t < 1000; t++) {
      double[] row = data.next();
      double upper = ours.step(row, true);
      double difference =
          Math.abs(upper - textbook.step(row[0], data.design(row)))
              + Math.abs(upper - tidied.tidiedStep(row[0], data.design(row)));
      if (!(difference < 1e-8)) {
        throw new IllegalStateException("the filters disagree at step " + t);
      }
    }
  }

  private static void printRatios(List<Timing> timings) {
    Optional<Timing> gaussian = find(timings, "driftline", "gaussian", 8);
    printRatio(
        "textbook / Driftline, k = 8, with intervals",
        find(timings, "textbook", "gaussian", 8),
        gaussian);
    printRatio(
        "tidied textbook / Driftline, k = 8, with intervals",
        find(timings, "textbookTidied", "gaussian", 8),
        gaussian);
    printRatio(
        "Poisson / Gaussian, k = 8, with intervals",
        find(timings, "driftline", "poisson", 8),
        gaussian);
    printRatio(
        "k = 98 / k = 32, Gaussian (9.4 if cost grows as k²)",
        find(timings, "driftline", "gaussian", 98),
        find(timings, "driftline", "gaussian", 32));
  }

  private static Optional<Timing> find(List<Timing> timings, String filter, String family, int k) {
    return timings.stream()
        .filter(t -> t.filter().equals(filter) && t.family().equals(family))
        .filter(t -> t.size() == k && t.interval())
        .findFirst();
  }

  private static void printRatio(String label, Optional<Timing> top, Optional<Timing> bottom) {
    if (top.isPresent() && bottom.isPresent()) {
      double ratio = top.get().median() / bottom.get().median();
      System.out.printf(Locale.ROOT, "%-54s %6.1f%n", label, ratio);
    }
  }
}
