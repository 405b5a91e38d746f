package io.driftline.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.driftline.cli.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** One run of the command line, in this process. */
public record Cli(int exit, String out, String err) {
  private static final ObjectMapper JSON = new ObjectMapper();

  public static Cli run(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int exit =
        Main.execute(
            new PrintWriter(out),
            new PrintWriter(err),
            Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
    return new Cli(exit, out.toString(), err.toString());
  }

  /** Runs a command that must succeed. */
  public static Cli succeed(Object... arguments) {
    Cli run = run(arguments);
    assertThat(run.exit()).as(run.err()).isZero();
    return run;
  }

  /** The lines of some streams in an output directory, in an order that no run can change. */
  public static List<String> sortedLines(Path directory, String... streams) throws IOException {
    List<String> lines = new ArrayList<>();
    for (String stream : streams) {
      lines.addAll(Files.readAllLines(directory.resolve(stream + ".jsonl")));
    }
    return lines.stream().sorted().toList();
  }

  /** The records of one stream in an output directory. */
  public static List<JsonNode> records(Path directory, String stream) throws IOException {
    try (var records =
        JSON.readerFor(JsonNode.class)
            .<JsonNode>readValues(directory.resolve(stream + ".jsonl").toFile())) {
      return records.readAll();
    }
  }
}
