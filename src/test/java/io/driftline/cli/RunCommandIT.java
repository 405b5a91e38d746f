package io.driftline.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.driftline.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.apache.flink.util.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunCommandIT {
  private static final String JOB =
      """
      input: {file: sales.csv, key: store, time: date}
      clock: {step: 1d}
      model:
        response: {field: sold, family: poisson}
        components:
          - {type: trend, order: 1, discount: 0.95}
      monitor: {heartbeat: 1d, horizon: 2}
      output: {directory: out}
      """;

  private static Path job(Path folder, List<String> rows) throws IOException {
    Files.writeString(
        folder.resolve("sales.csv"), "store,date,sold\n" + String.join("\n", rows) + "\n");
    return Files.writeString(folder.resolve("job.yaml"), JOB);
  }

  @Property(seed = "5", tries = 3, shrinking = ShrinkingMode.OFF)
  void shufflingTheRowsChangesNothing(@ForAll long seed) throws IOException {
    Path folder = Files.createTempDirectory("shuffle");
    Random random = new Random(seed);
    List<String> rows = new ArrayList<>();
    for (int row = 0; row < 600; row += 1 + random.nextInt(3)) {
      rows.add(
          "s"
              + row % 10
              + ","
              + LocalDate.of(2024, 1, 1).plusDays(row / 10)
              + ","
              + random.nextInt(20));
    }
    try {
      assertThat(Cli.run("run", job(folder, rows)).exit()).isZero();
      Collections.shuffle(rows, random);
      Cli again = Cli.run("run", job(folder, rows));

      assertThat(again.err()).contains("Moved the earlier output");
      for (String file :
          List.of("estimates.jsonl", "intervals.jsonl", "alerts.jsonl", "forecasts.jsonl")) {
        assertThat(folder.resolve("out").resolve(file))
            .isNotEmptyFile()
            .hasSameBinaryContentAs(folder.resolve("out/earlier/1").resolve(file));
      }
    } finally {
      FileUtils.deleteDirectory(folder.toFile());
    }
  }

  @Test
  void badRowsAreReportedAndTheRestIsLearnt(@TempDir Path folder) throws IOException {
    Cli run =
        Cli.run(
            "run",
            job(
                folder,
                List.of(
                    "a,2024-01-01,3",
                    "a,2024-01-02,-1",
                    "a,soon,4",
                    "a,2999-01-01,4",
                    "a,2024-01-03,",
                    "b,2024-01-03,5")),
            "-D",
            "parallelism.default=2");

    assertThat(run.exit()).isZero();
    assertThat(run.err()).contains("3 rejected", "sales.csv:3");
    assertThat(run.out())
        .containsPattern("events +3")
        .containsPattern("keys +2")
        .containsPattern("rejected +3");
    assertThat(Cli.records(folder.resolve("out"), "rejected")).hasSize(3);
    assertThat(Cli.records(folder.resolve("out"), "estimates")).hasSize(2);
    List<JsonNode> intervals =
        Cli.records(folder.resolve("out"), "intervals").stream()
            .filter(record -> record.get("key").asText().equals("a"))
            .toList();
    assertThat(intervals)
        .extracting(record -> record.get("kind").asText() + " " + record.get("y").isNull())
        .containsExactly("event false", "tick true", "event true");
  }

  @Test
  void whatIsWrongBeforeFlinkStartsExitsWithTwo(@TempDir Path folder) throws IOException {
    Path job = job(folder, List.of("a,2024-01-01,3"));
    Path typo =
        Files.writeString(folder.resolve("typo.yaml"), JOB.replace("heartbeat", "hartbeat"));

    assertRefused(Cli.run("run", typo), "line 7", "monitor.hartbeat", "did you mean 'heartbeat'");
    assertRefused(Cli.run("run", job, "--input", folder.resolve("absent.csv")), "absent.csv");
    assertRefused(Cli.run("run", job, "--output", job), "cannot hold the output");
    assertRefused(Cli.run("run", job, "-D", "parallelism.default=many"), "parallelism.default");
    assertRefused(Cli.run("run", job, "--ouput", "x"), "--output");
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @Test
  void anInferredJobIsSavedAndGivesTheSameOutput(@TempDir Path folder) throws IOException {
    Cli inferred =
        Cli.run(
            "run",
            "--input",
            "examples/data/air_passengers.csv",
            "--response",
            "passengers",
            "--time",
            "month",
            "--output",
            folder);
    Cli saved = Cli.run("run", folder.resolve("job.yaml"), "--output", folder.resolve("again"));

    assertThat(inferred.err()).contains("1mo", "job.yaml");
    assertThat(saved.exit()).as(saved.err()).isZero();
    assertThat(folder.resolve("again/intervals.jsonl"))
        .isNotEmptyFile()
        .hasSameBinaryContentAs(folder.resolve("intervals.jsonl"));
  }

  private static void assertRefused(Cli run, String... words) {
    assertThat(run.exit()).as(run.err()).isEqualTo(2);
    assertThat(run.err()).contains(words).doesNotContain("\tat ");
  }
}
