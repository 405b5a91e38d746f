package io.driftline.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.driftline.testing.JavaProcess;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AlertRulesTest {
  @TempDir Path directory;

  @Test
  void eachRuleFiresWhenItShouldAndNoneOnAHealthyJob() {
    assertThat(promtool("test", Chart.FOLDER.resolve("prometheus/rules.test.yaml")))
        .contains("SUCCESS");
  }

  @Test
  void theChartsRulesAreValidAndWatchOnlyItsOwnJob() throws IOException {
    JsonNode rules = Chart.renderFull().objects().get("PrometheusRule").path("spec");
    assertThat(rules.findValuesAsText("expr"))
        .isNotEmpty()
        .allSatisfy(e -> assertThat(e).contains("job_name=\"web_sales\"").doesNotContain("=~"));
    Path file = directory.resolve("rules.yaml");
    Chart.YAML.writeValue(file.toFile(), rules);
    assertThat(promtool("check", file)).contains("SUCCESS");
  }

  private String promtool(String action, Path file) {
    assumeTrue(
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
            .anyMatch(folder -> Files.isExecutable(Path.of(folder, "promtool"))),
        "promtool is not installed");
    ProcessBuilder command = new ProcessBuilder("promtool", action, "rules", file.toString());
    return JavaProcess.start(directory.resolve("promtool.log"), command).succeed();
  }
}
