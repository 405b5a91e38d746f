package io.driftline.benchmark.defaults;

import io.driftline.benchmark.pipeline.Fork;
import io.driftline.testing.KafkaBroker;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.flink.util.FileUtils;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The default model as users run it, beside release 0.1.0 and a job with no model. */
@Command(name = "default", mixinStandardHelpOptions = true)
public final class DefaultBenchmark implements Callable<Integer> {
  static final int PARALLELISM = 2;
  private static final Duration LONGEST_FILE_RUN = Duration.ofMinutes(4);

  /** A topic's hours are a backlog that outlasts the measurement. */
  enum Load {
    TOPIC_10K(new Fleet(10_000, 5500, false)),
    TOPIC_200K(new Fleet(200_000, 100, false)),
    TOPIC_1M(new Fleet(1_000_000, 9, false)),
    TOPIC_ZIPF(new Fleet(1_000_000, 9, true)),
    FILE_2K(new Fleet(2000, 1000, false)),
    FILE_200K(new Fleet(200_000, 4, false));

    private final Fleet fleet;

    Load(Fleet fleet) {
      this.fleet = fleet;
    }

    boolean isFile() {
      return this == FILE_2K || this == FILE_200K;
    }
  }

  @Parameters(description = "Any of ${COMPLETION-CANDIDATES}; all by default.")
  private List<Load> loads;

  @Option(names = "--jobs", split = ",", description = "Any of ${COMPLETION-CANDIDATES}.")
  private List<Contender> contenders = List.of(Contender.values());

  @Option(names = "--windows", description = "The fewest of 10 s to measure a topic for.")
  private int windows = 5;

  @Option(names = "--turns", description = "How often each job runs on a file; the median counts.")
  private int turns = 3;

  @Option(names = "-D", description = "An option of Flink's for the jobs on a topic.")
  private Map<String, String> options = new LinkedHashMap<>();

  private boolean failed;

  public static void main(String[] arguments) {
    System.exit(
        new CommandLine(new DefaultBenchmark())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .execute(arguments));
  }

  @Override
  public Integer call() throws Exception {
    Map<Load, Map<String, Object>> results = new LinkedHashMap<>();
    for (Load load : loads == null ? Arrays.asList(Load.values()) : loads) {
      Path folder = Files.createTempDirectory("driftline-input");
      try {
        results.put(load, load.isFile() ? onFile(load, folder) : onTopic(load, folder));
      } finally {
        FileUtils.deleteDirectoryQuietly(folder.toFile());
      }
      Fork.save("default.json", results);
    }
    Ratios.print(results);
    return failed ? 1 : 0;
  }

  private Map<String, Object> onTopic(Load load, Path folder) throws Exception {
    Map<String, Object> results = new LinkedHashMap<>();
    try (KafkaBroker broker = KafkaBroker.start(folder)) {
      broker.createTopics(PARALLELISM, "events");
      load.fleet.send(broker, "events");
      for (Contender contender : contenders) {
        // The ceiling has no keys, so one load shows it.
        if (contender != Contender.CEILING || load == Load.TOPIC_10K) {
          results.put(
              contender.label,
              attempt(
                  load,
                  contender,
                  () ->
                      TopicRun.measure(contender, broker, "events", load.fleet, windows, options)));
        }
      }
    }
    return results;
  }

  /** The jobs take turns, since the host's speed changes by the minute. */
  private Map<String, Object> onFile(Load load, Path folder) throws Exception {
    FileRun.prepare(folder, load.fleet);
    Map<Contender, List<FileRun.Result>> runs = new EnumMap<>(Contender.class);
    for (int turn = 0; turn < turns; turn++) {
      for (Contender contender : contenders) {
        List<FileRun.Result> own = runs.getOrDefault(contender, new ArrayList<>());
        boolean crawled = own.stream().anyMatch(run -> !run.finished());
        Callable<Object> run =
            () -> FileRun.measure(contender, folder, load.fleet, LONGEST_FILE_RUN);
        if (contender != Contender.CEILING
            && !crawled
            && attempt(load, contender, run) instanceof FileRun.Result result) {
          own.add(result);
          runs.put(contender, own);
        }
      }
    }
    Map<String, Object> medians = new LinkedHashMap<>();
    runs.forEach((contender, own) -> {
      own.sort(Comparator.comparingDouble(FileRun.Result::seconds));
      medians.put(contender.label, own.get(own.size() / 2));
    });
    return medians;
  }

  /** The other runs take long, and are still worth having if one fails. */
  private Object attempt(Load load, Contender contender, Callable<Object> run) throws Exception {
    Object result;
    try {
      result = run.call();
    } catch (IOException | UncheckedIOException | AssertionError e) {
      result = "failed: " + e.getMessage();
      failed = true;
    }
    System.out.printf("%-11s %-10s %s%n", load, contender.label, result);
    return result;
  }
}
