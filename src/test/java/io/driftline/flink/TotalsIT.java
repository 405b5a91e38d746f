package io.driftline.flink;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.driftline.config.Job;
import io.driftline.config.JobFile;
import io.driftline.flink.operator.Harness;
import io.driftline.learner.Event;
import io.driftline.testing.Cli;
import io.driftline.testing.LocalFlink;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TotalsIT {
  private static final String JOB =
      """
      input: {key: [region, host], time: time, %s}
      clock: {step: 1d}
      model: {response: {field: y}}
      monitor: {horizon: 2, heartbeat: 1d}
      output: {streams: [intervals, alerts, forecasts, rejected]}
      """;
  private static final String TOTALS = "totals: [[region], []]";

  @TempDir Path folder;

  /** Hosts miss days, have empty values and fail. The sums are also written out as plain keys. */
  @ParameterizedTest
  @CsvSource({"'', 1", "'', 3", "'aggregate: sum,', 2", "'aggregate: max,', 3"})
  void aTotalIsLearntAsItsSumWouldBeAndItsMembersAsEver(String shaping, int parallelism)
      throws IOException {
    Random random = new Random(parallelism);
    List<String> rows = new ArrayList<>();
    Map<String, Integer> sums = new TreeMap<>();
    for (int day = 0; day < 60; day++) {
      for (int host = 0; host < 12; host++) {
        String region = "r" + host % 3;
        String time = LocalDate.of(2024, 1, 1).plusDays(day).toString();
        int y = day == 50 ? 0 : 100 + random.nextInt(20);
        int luck = host < 3 || day == 0 ? 9 : random.nextInt(40);
        if (luck > 0) {
          rows.add(region + ",h" + host + "," + time + "," + (luck == 1 ? "" : y));
        }
        if (luck > 1) {
          sums.merge(region + ",*," + time, y, Integer::sum);
          sums.merge("*,*," + time, y, Integer::sum);
        }
      }
    }
    List<String> withSums = new ArrayList<>(rows);
    sums.forEach((place, sum) -> withSums.add(place + "," + sum));
    Collections.shuffle(rows, random);

    List<String> expected = run("plain", shaping, withSums, 1);

    assertThat(expected).anyMatch(r -> r.contains("\"host\":\"*\"") && r.contains("outlier"));
    assertThat(run("totals", shaping + TOTALS, rows, parallelism)).isEqualTo(expected);
  }

  @Test
  void aTotalsKeyTakesControlsButNoValues() throws IOException {
    List<String> records =
        run(
            "own",
            "totals: [[]]",
            List.of(
                "a,x,2024-01-01,1",
                "*,*,2024-01-01,50",
                "a,y,2024-01-01,2",
                "*,*,2024-01-01,,reset",
                "a,x,2024-01-02,4"),
            2);

    List<JsonNode> total =
        Cli.records(folder.resolve("own"), "intervals").stream()
            .filter(interval -> interval.at("/key/region").asText().equals("*"))
            .toList();
    assertThat(total).map(interval -> interval.path("y").asInt()).containsExactly(3, 4);
    assertThat(total.get(1).path("upper")).isEqualTo(total.get(0).path("upper"));
    assertThat(records).filteredOn(r -> r.contains("that of a total")).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"STREAMING", "BATCH"})
  void aStreamOfTheUsersHasATotalOfAllKeys(String mode) throws Exception {
    Job job = JobFile.parse(Harness.LEVEL + "input: {totals: [[]]}");
    DataStream<Long> numbers =
        LocalFlink.environment(Map.of("execution.runtime-mode", mode, "parallelism.default", "2"))
            .fromSequence(0, 29);

    assertThat(
            Driftline.attach(job, numbers, n -> Event.of("k" + n % 10, n / 10 * Harness.DAY, n))
                .intervals()
                .filter(interval -> interval.key().equals("*"))
                .map(interval -> interval.y()[0], Types.DOUBLE)
                .executeAndCollect(9))
        .containsExactly(45.0, 145.0, 245.0);
  }

  private List<String> run(String name, String input, List<String> rows, int parallelism)
      throws IOException {
    Path file =
        Files.writeString(
            folder.resolve(name + ".csv"), "region,host,time,y,type\n" + String.join("\n", rows));
    Path job = Files.writeString(folder.resolve(name + ".yaml"), JOB.formatted(input));
    Path out = folder.resolve(name);
    Cli.succeed(
        "run", job, "--input", file, "--output", out, "-Dparallelism.default=" + parallelism);
    return Cli.sortedLines(out, "intervals", "alerts", "forecasts", "rejected");
  }
}
