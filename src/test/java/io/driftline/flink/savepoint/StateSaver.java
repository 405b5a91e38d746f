package io.driftline.flink.savepoint;

import static io.driftline.testing.Cli.succeed;

import com.fasterxml.jackson.databind.JsonNode;
import io.driftline.config.JobFile;
import io.driftline.flink.Driftline;
import io.driftline.learner.Event;
import io.driftline.testing.LocalFlink;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.CloseableIterator;
import org.apache.flink.util.FileUtils;

/** Saves a version's states, from the job files and events of earlier ones. It replaces nothing. */
final class StateSaver {
  /** No file job holds events, so this is added to one state, to pin their format too. */
  static final String HELD =
      """
      {"key":"north","held":[{"fields":7,"event":{"key":"north","time":"2024-02-10T00:00:00Z",\
      "values":[21.5,"NaN"],"action":{"type":"measure"},"source":"events/0","position":78}},\
      {"fields":7,"event":{"key":"north","time":"2024-02-10T00:00:00Z","values":[],\
      "action":{"type":"intervene","shift":2.0,"widen":4.0},"source":"events/0","position":79}}]}\
      """;

  private StateSaver() {}

  public static void main(String[] arguments) throws Exception {
    Path release = Files.createDirectories(SavedState.ROOT.resolve(arguments[0]));
    for (SavedState earlier : SavedState.all()) {
      for (Path file : List.of(earlier.job(), earlier.events("history"), earlier.events("later"))) {
        if (!Files.exists(release.resolve(file.getFileName()))) {
          Files.copy(file, release.resolve(file.getFileName()));
        }
      }
    }
    for (SavedState state : SavedState.all()) {
      if (state.release().equals(release) && !Files.exists(state.continuation())) {
        // A savepoint names the folder that it was written in, which should not be a checkout.
        Path scratch = Files.createTempDirectory("driftline");
        if (!Files.exists(state.savepoint())) {
          save(state, scratch);
        }
        List<JsonNode> records = state.goOn(state.savepoint(), scratch.resolve("out"));
        Files.write(state.continuation(), records.stream().map(JsonNode::toString).toList());
        FileUtils.deleteDirectory(scratch.toFile());
        System.out.println("Saved " + state);
      }
    }
  }

  private static void save(SavedState state, Path scratch) throws Exception {
    Path made = scratch.resolve("savepoint");
    if (state.smooths()) {
      made = stopAfterHistory(state, scratch);
    } else {
      succeed("state", "bootstrap", state.job(), "--output", made);
    }
    succeed("state", "export", made, "--output", state.export());
    if (state.holdsEvents()) {
      Files.writeString(state.export(), HELD + "\n", StandardOpenOption.APPEND);
      made = scratch.resolve("with-held");
      succeed("state", "import", state.export(), "--output", made);
    }
    LocalFlink.copySavepoint(made, state.savepoint());
  }

  /** Only a running job keeps states for smoothing, so this one's input goes on without events. */
  private static Path stopAfterHistory(SavedState state, Path scratch) throws Exception {
    List<String> rows = List.copyOf(history(state));
    StreamExecutionEnvironment environment =
        LocalFlink.environment(Map.of("pipeline.max-parallelism", "720"));
    var records =
        environment
            .fromSequence(0, Long.MAX_VALUE - 1)
            .filter(row -> row < rows.size())
            .map(row -> rows.get(row.intValue()), Types.STRING);
    CloseableIterator<String> learnt =
        Driftline.attach(JobFile.read(state.job()), records, StateSaver::event)
            .intervals()
            .filter(interval -> !Double.isNaN(interval.y()[0]))
            .map(interval -> interval.key(), Types.STRING)
            .collectAsync();
    JobClient job = environment.executeAsync();
    rows.forEach(row -> learnt.next());
    String folder = scratch.toUri().toString();
    return Path.of(
        job.stopWithSavepoint(false, folder, SavepointFormatType.CANONICAL)
            .get()
            .substring("file:".length()));
  }

  private static List<String> history(SavedState state) throws IOException {
    return Files.readAllLines(state.events("history")).stream().skip(1).toList();
  }

  /** A row is the key, the date, x and y. */
  private static Event event(String row) {
    String[] cells = row.split(",");
    long time = Instant.parse(cells[1] + "T00:00:00Z").toEpochMilli();
    return Event.of(cells[0], time, Double.parseDouble(cells[3]), Double.parseDouble(cells[2]));
  }
}
