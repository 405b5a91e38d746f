package io.driftline.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.driftline.config.JobFile;
import io.driftline.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ExamplesIT {
  static List<Path> examples() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("examples"))) {
      return files.filter(file -> file.toString().endsWith(".yaml")).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("examples")
  void everyExampleRuns(Path example, @TempDir Path out) throws IOException {
    String input = JobFile.read(example).input().file();
    assumeTrue(
        input != null && Files.exists(Path.of(input)), "the user supplies this example's data");
    Cli run = Cli.run("run", example, "--output", out);

    assertThat(run.exit()).as(run.err()).isZero();
    assertThat(run.out()).containsPattern("rejected +0");
    assertThat(Cli.records(out, "estimates")).isNotEmpty();
  }

  @Test
  void theLauncherRunsTheMainExampleWithoutNoise(@TempDir Path folder) throws Exception {
    Path log = folder.resolve("log");
    Process process =
        new ProcessBuilder(
                "bin/driftline", "run", "examples/airports.yaml", "--output", folder.toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();

    assertThat(process.waitFor()).as(Files.readString(log)).isZero();
    assertThat(Files.readString(log))
        .containsPattern("events +41,449")
        .containsPattern("keys +229")
        .doesNotContain("WARN", "SLF4J", "INFO");
  }
}
