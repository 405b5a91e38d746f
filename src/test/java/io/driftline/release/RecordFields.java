package io.driftline.release;

import static io.driftline.testing.Cli.succeed;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.SortedSet;
import java.util.TreeSet;
import org.apache.flink.util.FileUtils;

/** The fields of all that the commands write for programs to read, from real runs. */
final class RecordFields {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String SERIES =
      """
      input: {file: series.csv, key: [store, item], time: time}
      clock: {step: 1d}
      model:
        response: {field: y, family: gaussian, variance: 1}
        components: [{type: trend, noise: 0.01, prior: {mean: 0, variance: 100}}]
      monitor: {heartbeat: 1d, horizon: 1}
      output: {streams: [estimates, intervals, alerts, forecasts, smoothed]}
      """;
  private static final String BANDIT =
      """
      input: {file: bandit.csv, time: time}
      clock: {step: 1d}
      model:
        response: {field: y, family: bernoulli}
        components: [{type: trend, per-arm: true}]
      bandit: {arms: [a, b]}
      output: {streams: [decisions, posteriors]}
      """;

  private final SortedSet<String> lines = new TreeSet<>();

  private RecordFields() {}

  static SortedSet<String> lines() throws IOException {
    Path folder = Files.createTempDirectory("driftline");
    try {
      writeEvents(folder);
      RecordFields fields = new RecordFields();
      fields.addRuns(folder);
      return fields.lines;
    } finally {
      FileUtils.deleteDirectory(folder.toFile());
    }
  }

  /** The series has a bad row, an outlier and a silence. */
  private static void writeEvents(Path folder) throws IOException {
    StringBuilder series = new StringBuilder("store,item,time,y\na,b,2024-01-01,oops\n");
    StringBuilder bandit = new StringBuilder("time,type,id,y\n");
    for (int day = 0; day < 200; day++) {
      LocalDate date = LocalDate.of(2024, 1, 1).plusDays(day);
      if (day < 180 || day > 190) {
        series.append("a,b,%s,%s\n".formatted(date, day == 170 ? 900 : day % 3));
      }
      bandit.append("%1$s,decide,%2$d,\n%1$s,reward,%2$d,%3$d\n".formatted(date, day, day % 2));
    }
    Files.writeString(folder.resolve("series.csv"), series);
    Files.writeString(folder.resolve("bandit.csv"), bandit);
  }

  private void addRuns(Path folder) throws IOException {
    Path series = Files.writeString(folder.resolve("series.yaml"), SERIES);
    Path bandit = Files.writeString(folder.resolve("bandit.yaml"), BANDIT);
    for (String format : List.of("jsonl", "csv")) {
      for (Path job : List.of(series, bandit)) {
        Path out = folder.resolve(job.getFileName() + "-" + format);
        succeed("run", job, "--output", out, "--set", "output.format=" + format);
        for (Path file : FileUtils.listFilesInDirectory(out, any -> true)) {
          addFile(file.getFileName().toString(), Files.readAllLines(file));
        }
      }
    }
    Path decisions = folder.resolve("bandit.yaml-jsonl/decisions.jsonl");
    addOutput("evaluate --json", "evaluate", bandit, "--decisions", decisions, "--json");
    addOutput("check --rows", "check", bandit, "--rows");
  }

  private void addOutput(String name, Object... command) throws IOException {
    addFile(name, succeed(command).out().lines().toList());
  }

  private void addFile(String name, List<String> records) throws IOException {
    if (name.endsWith(".csv")) {
      String[] columns = records.get(0).split(",");
      for (int i = 0; i < columns.length; i++) {
        lines.add("%s: column %02d is %s".formatted(name, i + 1, columns[i]));
      }
      return;
    }
    for (String record : records) {
      JSON.readTree(record).forEachEntry((field, value) -> addField(name + ": " + field, value));
    }
  }

  private void addField(String path, JsonNode value) {
    if (value.isNull()) {
      return;
    }
    lines.add(path + " is " + value.getNodeType().name().toLowerCase(Locale.ROOT));
    if (value.isObject()) {
      value.forEachEntry((field, inner) -> addField(path + "." + field, inner));
    } else {
      value.forEach(item -> addField(path + "[]", item));
    }
  }
}
