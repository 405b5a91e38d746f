package io.driftline.flink.savepoint;

import static io.driftline.testing.Cli.succeed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.driftline.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StateCommandIT {
  @TempDir static Path shared;
  private static Path savepoint;
  private static Path export;
  private static Cli bootstrap;

  @TempDir Path folder;

  @BeforeAll
  static void learnAndExport() throws IOException {
    Path job =
        Files.writeString(
            shared.resolve("job.yaml"),
            """
            input:
              kafka: {bootstrap-servers: "127.0.0.1:1", topic: live}
              key: key
              time: time
            clock: {step: 1d}
            model:
              response: {field: y, family: gaussian, variance: 1}
              components: [{type: trend, order: 1, noise: 0, prior: {mean: 0, variance: 1}}]
            monitor: {heartbeat: 1d, max-ticks: 3}
            """);
    Path history =
        Files.writeString(
            shared.resolve("history.csv"),
            """
            key,time,y
            a,2024-01-20,6
            gone,2024-01-01,1
            a,2024-01-18,2
            a,2024-01-19,many
            a,2024-01-19,4
            """);
    savepoint = shared.resolve("a savepoint");
    export = shared.resolve("_export.jsonl");
    bootstrap =
        succeed(
            "state",
            "bootstrap",
            job,
            "--input",
            history,
            "--output",
            savepoint,
            "-Dparallelism.default=2");
    succeed("state", "export", savepoint, "--output", export);
  }

  @Test
  void historyGivesTheConjugatePosterior() throws IOException {
    JsonNode key = line(export, "a");
    assertThat(key.at("/posterior/mean/0").asDouble()).isCloseTo((2 + 4 + 6) / 4.0, within(1e-12));
    assertThat(key.at("/posterior/covariance/0/0").asDouble()).isCloseTo(1 / 4.0, within(1e-12));
    assertThat(key.at("/tracking/clock").asText()).isEqualTo("2024-01-20T00:00:00Z");
    assertThat(key.path("timers")).hasSize(1);
    assertThat(bootstrap.err()).contains("1 rejected", "history.csv:5");
  }

  @Test
  void aSilenceThatEndedInHistoryIsNotLeftForTheLiveJob() throws IOException {
    assertThat(line(export, "gone").at("/tracking/ticks").asInt()).isEqualTo(3);
    assertThat(line(export, "gone").has("timers")).isFalse();
  }

  @Test
  void anEditedExportComesBackAsEditedUnderAnotherMaximumParallelism() throws IOException {
    Path edited =
        Files.writeString(
            folder.resolve(".edited"),
            Files.readString(export).replace("\"gone\"", "\"r\u00e9named\"") + "\n");
    Cli run =
        succeed(
            "state",
            "import",
            edited,
            "--output",
            folder.resolve("new"),
            "-Dpipeline.max-parallelism=16");
    succeed("state", "export", folder.resolve("new"), "--output", folder.resolve("again"));

    assertThat(run.out()).contains("2 keys");
    assertThat(Files.readAllLines(folder.resolve("again")))
        .containsExactlyInAnyOrderElementsOf(
            Files.readString(edited).strip().replace(":720,", ":16,").lines().toList());
  }

  @Test
  void aByteOrderMarkAndQuotedNumbersChangeNothing() throws IOException {
    String quoted =
        Files.readString(export).replaceAll("(?<=\":|\\[)(\\d[\\d.]*|true|false)", "\"$1\"");
    Path edited = Files.writeString(folder.resolve("edited"), "\uFEFF" + quoted);

    succeed("state", "import", edited, "--output", folder.resolve("new"));
    succeed("state", "export", folder.resolve("new"), "--output", folder.resolve("again"));

    assertThat(quoted).contains("\"ticks\":\"3\"", "\"mean\":[\"");
    assertThat(Files.readAllLines(folder.resolve("again")))
        .containsExactlyInAnyOrderElementsOf(Files.readAllLines(export));
  }

  @Test
  void keysWithSeveralKindsOfStateAreExportedOnce() throws IOException {
    List<String> lines = new ArrayList<>(Files.readAllLines(export));
    IntStream.range(0, 100).forEach(key -> lines.add(StateSaver.HELD.replace("north", "k" + key)));
    succeed(
        "state",
        "import",
        Files.write(folder.resolve("many"), lines),
        "--output",
        folder.resolve("new"));
    for (String backend : List.of("rocksdb", "hashmap")) {
      succeed(
          "state",
          "export",
          folder.resolve("new"),
          "--output",
          folder.resolve(backend),
          "-Dstate.backend.type=" + backend);
      assertThat(Files.readAllLines(folder.resolve(backend)))
          .containsExactlyInAnyOrderElementsOf(lines);
    }
  }

  @Test
  void aKeyGivenTwiceLeavesNoSavepoint() throws IOException {
    Path twice =
        Files.writeString(folder.resolve("twice"), Files.readString(export) + line(export, "a"));
    assertRefused(
        Cli.run("state", "import", twice, "--output", folder.resolve("new")),
        "the key a has two lines");
    assertThat(folder.resolve("new")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "version":1      | "version":2         | line 1: the export has version 2
          driftline-state  | other               | line 1: this is not the header
          "mean":[         | "mean":[1,          | line 2: posterior: mean needs 1 numbers
          "covariance":[[  | "covariance":[[-    | is negative
          "tracking":      | "trakcing":         | trakcing: unknown field
          "muted":         | "mute":             | mute: unknown field
          "clock":"2024    | "clock":"soon       | clock: expected a time
          "timers":["2024  | "timers":["soon     | expected a time
          "muted":false    | "muted":"no"        | tracking.muted: expected true or false
          {"key":          | {"key"              | line 2:
          """)
  void aDamagedExportIsRefusedByLine(String text, String damage, String message)
      throws IOException {
    assertThat(export).content().contains(text);
    Path damaged =
        Files.writeString(
            folder.resolve("damaged"), Files.readString(export).replace(text, damage));
    assertRefused(Cli.run("state", "import", damaged, "--output", folder.resolve("new")), message);
  }

  @Test
  void nothingIsOverwrittenAndWrongPlacesAreNamed() throws IOException {
    List<String> before = Files.readAllLines(export);
    Path fresh = folder.resolve("fresh");
    assertRefused(Cli.run("state", "export", savepoint, "--output", export), "exists");
    assertRefused(Cli.run("state", "import", export, "--output", savepoint), "not an empty folder");
    assertRefused(Cli.run("state", "import", export, "--output", export), "not an empty folder");
    assertRefused(Cli.run("state", "export", folder, "--output", fresh), "_metadata");
    assertRefused(
        Cli.run("state", "export", savepoint, "--output", fresh, "--name", "x"),
        "driftline-model-x");
    assertRefused(Cli.run("state", "import", fresh, "--output", fresh), "cannot be read");
    assertRefused(
        Cli.run("state", "bootstrap", shared.resolve("job.yaml"), "--output", fresh), "--input");
    assertRefused(Cli.run("state"), "subcommand");
    assertThat(Files.readAllLines(export)).isEqualTo(before);
    assertThat(savepoint.resolve("_metadata")).exists();
  }

  private static void assertRefused(Cli run, String message) {
    assertThat(run.err()).contains(message);
    assertThat(run.exit()).isEqualTo(2);
  }

  private static JsonNode line(Path file, String key) throws IOException {
    String start = "{\"key\":\"" + key + "\"";
    return new ObjectMapper()
        .readTree(
            Files.readAllLines(file).stream()
                .filter(l -> l.startsWith(start))
                .findAny()
                .orElseThrow());
  }
}
