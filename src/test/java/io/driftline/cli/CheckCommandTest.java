package io.driftline.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.driftline.testing.Cli;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckCommandTest {
  private static final String DATA = "day,y\n2024-01-01,1\n2024-01-02,oops\n2024-01-03,3\n";
  private static final String ROWS =
      """
      {"key":"all","time":"2024-01-01T00:00:00Z","values":{"y":1.0}}
      {"key":"all","time":"2024-01-03T00:00:00Z","values":{"y":3.0}}
      """;

  @TempDir private Path folder;

  private Path job() throws IOException {
    Files.writeString(folder.resolve("data.csv"), DATA);
    return Files.writeString(
        folder.resolve("job.yaml"),
        "input: {file: data.csv, time: day}\nclock: {step: 1d}\nmodel: {response: {field: y}}");
  }

  @Test
  void printsEventsOnStandardOutputAndRejectionsOnStandardError() throws IOException {
    Cli check = Cli.run("check", job(), "--rows");
    assertThat(check.exit()).isZero();
    assertThat(check.out()).isEqualTo(ROWS);
    assertThat(check.err())
        .contains("2 events of 1 key", "1 record rejected", "data.csv:3", "'oops'");
  }

  @Test
  void notesARhythmThatNoStepFitsOnStandardError() throws IOException {
    StringBuilder csv = new StringBuilder("day,y\n");
    for (int year = 2020; year < 2024; year++) {
      for (int month = 1; month <= 12; month++) {
        csv.append("%d-%02d-01,1\n%1$d-%2$02d-15,2\n".formatted(year, month));
      }
    }
    Path file = Files.writeString(folder.resolve("pay.csv"), csv);

    assertThat(Cli.succeed("check", "--input", file, "--time", "day", "--response", "y").err())
        .contains("14 to 17 steps of 1d", "clock.step")
        .hasLineCount(1);
  }

  @Test
  void readsStandardInputAndUris() throws IOException {
    InputStream standard = System.in;
    System.setIn(new ByteArrayInputStream(DATA.getBytes(UTF_8)));
    try {
      assertThat(
              Cli.run("check", "--input", "-", "--time", "day", "--response", "y", "--rows").out())
          .isEqualTo(ROWS);
    } finally {
      System.setIn(standard);
    }
    assertThat(
            Cli.run("check", job(), "--input", folder.resolve("data.csv").toUri(), "--rows").out())
        .isEqualTo(ROWS);
  }

  @Test
  void theSettingThatARefusalNamesCanBeGivenAsAnArgument() throws IOException {
    Path data =
        Files.writeString(folder.resolve("wide.csv"), "day,a,b\n01/02/2024,1,2\n01/03/2024,3,4\n");
    Cli refused = Cli.run("check", "--input", data, "--time", "day", "--wide");
    assertThat(refused.exit()).isEqualTo(2);
    assertThat(refused.err()).contains("input.time-format");
    assertThat(
            Cli.run(
                    "check",
                    "--input",
                    data,
                    "--time",
                    "day",
                    "--wide",
                    "--set",
                    "input.time-format=day-first")
                .out())
        .contains("step 1mo", "4 events of 2 keys");
  }

  @Test
  void exitsWithTwoForAWrongJobOrArgument() throws IOException {
    assertRefused("did you mean 'step'", "check", job(), "--set", "clock.stp=1d");
    assertRefused("did you mean 'day'", "check", job(), "--time", "dya");
    assertRefused("no such file", "check", job(), "--input", folder.resolve("none.csv"));
    assertRefused("no such job file", "check", folder.resolve("none.yaml"));
    assertRefused("--input", "check", folder.resolve("data.csv"));
    assertRefused("--response", "check", "--input", folder.resolve("data.csv"));
  }

  private static void assertRefused(String message, Object... arguments) {
    Cli check = Cli.run(arguments);
    assertThat(check.err()).contains(message);
    assertThat(check.exit()).isEqualTo(2);
  }
}
