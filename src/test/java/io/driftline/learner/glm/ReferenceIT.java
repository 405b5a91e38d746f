package io.driftline.learner.glm;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.driftline.cli.Main;
import io.driftline.config.Job;
import io.driftline.learner.Clock;
import io.driftline.learner.Field;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The command line against peer programs. */
class ReferenceIT {
  private static final ObjectMapper JSON = new ObjectMapper();

  @TempDir Path folder;

  @ParameterizedTest
  @MethodSource("io.driftline.learner.glm.ReferenceCase#all")
  void matchesThePeer(ReferenceCase reference) throws IOException {
    reference.check(run(reference, true));
  }

  @Test
  void absentRowsAreLikeEmptyOnes() throws IOException {
    ReferenceCase reference = new ReferenceCase("statsmodels_nile_missing", 1e-8);
    reference.check(run(reference, false));
  }

  private ReferenceCase.Results run(ReferenceCase reference, boolean keepEmpty) throws IOException {
    Job job = reference.job();
    double[][] rows = reference.rows(job.model());
    Path input = writeInput(reference, rows, keepEmpty);
    StringWriter console = new StringWriter();
    PrintWriter writer = new PrintWriter(console);
    String[] arguments = {
      "run", reference.jobFile().toString(), "--input=" + input, "--output=" + folder.resolve("out")
    };
    assertThat(Main.execute(writer, writer, arguments)).as("%s", console).isZero();

    ReferenceCase.Results results = new ReferenceCase.Results();
    List<JsonNode> predictions = records("intervals");
    for (JsonNode interval : predictions) {
      int row = row(reference, job.clock(), interval);
      results.put("f", row, numbers(interval.get("signal_mean")));
      results.put("q", row, numbers(interval.get("signal_variance")));
      results.put("log_density", row, numbers(interval.get("log_density")));
    }
    records("forecasts").stream()
        .filter(f -> row(reference, job.clock(), f) == rows.length - 1 + f.get("horizon").asInt())
        .forEach(predictions::add);
    for (JsonNode prediction : predictions) {
      int row = row(reference, job.clock(), prediction);
      results.put("pred_mean", row, numbers(prediction.get("mean")));
      results.put("lo95", row, numbers(prediction.get("lower")));
      results.put("hi95", row, numbers(prediction.get("upper")));
    }
    List<String> names = job.model().names();
    for (String prefix : List.of("", "s")) {
      for (JsonNode estimate : records(prefix.isEmpty() ? "estimates" : "smoothed")) {
        int row = row(reference, job.clock(), estimate);
        results.put(prefix + "m", row, reference.inPeerOrder(names, numbers(estimate.get("mean"))));
        results.put(
            prefix + "c", row, reference.inPeerOrder(names, numbers(estimate.get("variance"))));
      }
    }
    return results;
  }

  private Path writeInput(ReferenceCase reference, double[][] rows, boolean keepEmpty)
      throws IOException {
    Job job = reference.job();
    List<String> lines = new ArrayList<>();
    lines.add(
        job.model().fields().stream()
            .map(Field::name)
            .collect(Collectors.joining(",", "time,", "")));
    for (int row = 0; row < rows.length; row++) {
      if (keepEmpty || !Double.isNaN(rows[row][0])) {
        String cells =
            Arrays.stream(rows[row])
                .mapToObj(value -> Double.isNaN(value) ? "" : Double.toString(value))
                .collect(Collectors.joining(","));
        lines.add(Instant.ofEpochMilli(reference.time(job.clock(), row)) + "," + cells);
      }
    }
    return Files.write(folder.resolve("input.csv"), lines);
  }

  private List<JsonNode> records(String stream) throws IOException {
    Path file = folder.resolve("out").resolve(stream + ".jsonl");
    List<JsonNode> records = new ArrayList<>();
    for (String line : Files.exists(file) ? Files.readAllLines(file) : List.<String>of()) {
      records.add(JSON.readTree(line));
    }
    return records;
  }

  private static int row(ReferenceCase reference, Clock clock, JsonNode record) {
    long time = OffsetDateTime.parse(record.get("time").asText()).toInstant().toEpochMilli();
    return (int) clock.steps(reference.time(clock, 0), time);
  }

  private static double[] numbers(JsonNode node) {
    return IntStream.range(0, node.isArray() ? node.size() : 1)
        .mapToObj(i -> node.isArray() ? node.get(i) : node)
        .mapToDouble(number -> number.isNull() ? Double.NaN : number.asDouble())
        .toArray();
  }
}
