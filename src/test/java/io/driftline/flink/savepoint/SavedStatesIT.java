package io.driftline.flink.savepoint;

import static io.driftline.flink.savepoint.Commands.succeed;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.driftline.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every release must restore what each earlier one saved. See src/build/save-states. */
class SavedStatesIT {
  private static final String FIRST_LATER_DAY = "2024-02-10";

  @TempDir Path folder;

  @ParameterizedTest
  @MethodSource("io.driftline.flink.savepoint.SavedState#all")
  void itsSavepointAndItsExportGoOnAsAnUninterruptedRunDoes(SavedState state) throws IOException {
    Path both = Files.createDirectory(folder.resolve("both"));
    for (String part : List.of("history", "later")) {
      Files.copy(state.events(part), both.resolve(part + ".csv"));
    }
    List<JsonNode> uninterrupted = laterOutput(state, both, "uninterrupted");
    assertThat(uninterrupted).hasSizeGreaterThanOrEqualTo(20);

    Path imported = folder.resolve("imported");
    succeed("state", "import", state.export(), "--output", imported);
    for (Path savepoint : List.of(state.savepoint(), imported)) {
      List<JsonNode> restored =
          laterOutput(
              state,
              state.events("later"),
              "from-" + savepoint.getFileName(),
              "-Dexecution.state-recovery.path=" + savepoint.toUri(),
              "-Dexecution.state-recovery.ignore-unclaimed-state=" + state.holdsEvents());
      assertThat(restored)
          .usingElementComparator((a, b) -> a.equals(SavedStatesIT::closely, b) ? 0 : 1)
          .containsExactlyElementsOf(uninterrupted);
    }

    if (state.holdsEvents()) {
      succeed("state", "export", state.savepoint(), "--output", folder.resolve("again.jsonl"));
      assertThat(Files.readAllLines(folder.resolve("again.jsonl"))).contains(SavedState.HELD);
    }
  }

  private List<JsonNode> laterOutput(SavedState state, Path input, String name, String... options)
      throws IOException {
    Path output = folder.resolve(name);
    List<Object> command =
        new ArrayList<>(List.of("run", state.job(), "--input", input, "--output", output));
    command.addAll(List.of(options));
    succeed(command.toArray());
    List<JsonNode> records = new ArrayList<>();
    for (String stream :
        state.learner().equals("bandit")
            ? List.of("decisions", "estimates")
            : List.of("intervals", "estimates", "alerts")) {
      Cli.records(output, stream).stream()
          .filter(record -> record.path("time").asText().compareTo(FIRST_LATER_DAY) >= 0)
          .sorted(Comparator.comparing(record -> record.path("key").asText()))
          .forEach(records::add);
    }
    return records;
  }

  /** The state was learnt by another release, whose rounding may differ. */
  private static int closely(JsonNode a, JsonNode b) {
    boolean close =
        a.isNumber()
            && b.isNumber()
            && Math.abs(a.asDouble() - b.asDouble()) <= 1e-9 * (1 + Math.abs(a.asDouble()));
    return close || a.equals(b) ? 0 : 1;
  }
}
