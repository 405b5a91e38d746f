package io.driftline.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftline.testing.Cli;
import io.driftline.testing.Noise;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a new user gets from raw events and running totals, with no job file. */
class RawEventsIT {
  private static final LocalDate MONDAY = LocalDate.of(2023, 1, 2);

  @TempDir Path folder;

  @Test
  void receiptsAreNamedAsSuchAndSumToTheDaysTakings() throws IOException {
    Random random = new Random(1);
    double[] customers = Noise.poisson(30).draw(120, 1);
    List<String> rows = new ArrayList<>();
    for (int day = 0; day < customers.length; day++) {
      for (int i = 0; i < customers[day]; i++) {
        rows.add(MONDAY.plusDays(day) + "," + random.nextInt(500, 3501) / 100.0);
      }
    }

    assertThat(run(rows, "--response", "value").err()).contains("--aggregate");
    assertThat(run(rows, "--response", "value", "--aggregate", "sum").err()).doesNotContain("Note");
    assertThat(meanForecast()).isBetween(540.0, 660.0);
    assertThat(run(rows, "--aggregate", "count").out()).containsPattern("events +120\n");
    assertThat(meanForecast()).isBetween(27.0, 33.0);
  }

  @Test
  void aCounterWithResetsGivesItsRateAndNoAlert() throws IOException {
    double[] increases = Noise.poisson(40).draw(2000, 1);
    List<String> rows = new ArrayList<>();
    double total = 0;
    for (int minute = 0; minute < increases.length; minute++) {
      total = (minute == 700 || minute == 1500 ? 0 : total) + increases[minute];
      rows.add(MONDAY.atStartOfDay().plusMinutes(minute) + "," + total);
    }

    run(rows, "--response", "value", "--set", "input.counter=true");

    assertThat(meanForecast()).isBetween(36.0, 44.0);
    assertThat(Cli.records(folder.resolve("out"), "alerts")).isEmpty();
  }

  @Test
  void theExampleForecastsFromItsPartialLastDayOn() throws IOException {
    Path out = folder.resolve("out");

    Cli run =
        Cli.succeed(
            "run",
            "--input=examples/data/simulated_receipts.csv",
            "--time=time",
            "--key=shop",
            "--response=amount",
            "--aggregate=sum",
            "--output=" + out);

    assertThat(run.err()).contains("step 1d");
    assertThat(run.out()).contains("partial");
    assertThat(Cli.records(out, "alerts")).isEmpty();
    assertThat(Cli.records(out, "forecasts")).hasSize(2 * 14);
    assertThat(Cli.records(out, "forecasts").get(0).path("time").asText()).startsWith("2025-04-28");
  }

  private Cli run(List<String> rows, String... options) throws IOException {
    Path input =
        Files.writeString(folder.resolve("in.csv"), "time,value\n" + String.join("\n", rows));
    List<Object> arguments =
        new ArrayList<>(
            List.of("run", "--input", input, "--time", "time", "--output", folder.resolve("out")));
    arguments.addAll(List.of(options));
    return Cli.succeed(arguments.toArray());
  }

  private double meanForecast() throws IOException {
    return Cli.records(folder.resolve("out"), "forecasts").stream()
        .mapToDouble(forecast -> forecast.path("mean").asDouble())
        .average()
        .orElseThrow();
  }
}
