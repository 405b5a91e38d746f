package io.driftline.report;

import static io.driftline.monitor.incident.Fleet.host;
import static io.driftline.monitor.incident.Fleet.hosts;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.driftline.config.JobFile;
import io.driftline.config.Stream;
import io.driftline.flink.operator.Harness;
import io.driftline.io.write.RecordEncoder;
import io.driftline.monitor.Incident;
import io.driftline.monitor.incident.Fleet;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IncidentListTest {
  private static final int KEY = 1;
  private static final int COUNT = 2;
  private static final int ALERTS = 9;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"jsonl", "csv"})
  void everyAlertIsTracedToTheIncidentThatCountedIt(String format) throws IOException {
    List<String> eu = hosts("eu", 60);
    Fleet fleet = Fleet.ofRegions("eu", "us", "ap").fail(hosts("ap", 1), 101, 110);
    fleet.fail(eu.subList(0, 2), 100, 160).fail(eu.subList(2, 20), 102, 160);
    fleet.fail(List.of(host("eu", "*")), 103, 160).fail(hosts("us", 30), 102, 160);
    fleet.fail(eu.subList(30, 31), 120, 125).fail(eu.subList(40, 50), 140, 150);
    RecordEncoder encoder =
        new RecordEncoder(
            JobFile.parse(
                Harness.LEVEL + "input: {key: [region, host]}\noutput: {format: " + format + "}"));
    write(encoder, "incidents." + format, fleet.run());
    // The record that an alert opens has all of its fields that tracing needs.
    write(
        encoder,
        "alerts." + format,
        fleet.reports.stream()
            .map(report -> report.incident())
            .filter(own -> own != null && own.status() == Incident.Status.OPEN)
            .toList());

    JsonNode data = Outputs.data(Report.write(folder, 0, Set.of()));

    assertThat(data.path("incidentCount").asInt()).isEqualTo(5);
    assertThat(data.path("incidents"))
        .map(row -> row.get(KEY).asText() + " " + row.get(COUNT) + " " + row.get(ALERTS))
        .containsExactly(
            "region=us, host=* 30 30",
            "region=eu, host=* 20 21",
            "region=eu, host=* 10 10",
            "region=eu, host=eu30 1 1",
            "region=ap, host=ap0 1 1");
  }

  private void write(RecordEncoder encoder, String name, List<Incident> records)
      throws IOException {
    List<byte[]> lines = new ArrayList<>();
    lines.add(encoder.header(Stream.INCIDENTS));
    records.forEach(record -> lines.add(encoder.encode(record)));
    Files.write(
        folder.resolve(name),
        lines.stream()
            .filter(Objects::nonNull)
            .map(line -> new String(line, StandardCharsets.UTF_8))
            .toList());
  }
}
