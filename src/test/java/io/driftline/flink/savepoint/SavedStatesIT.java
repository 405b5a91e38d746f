package io.driftline.flink.savepoint;

import static io.driftline.testing.Cli.succeed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.driftline.testing.Records;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What each release saved must open whole, and a job must go on well from it. The first is about
 * the format alone. The second leaves room for a better model or detector.
 */
class SavedStatesIT {
  private static final String STATES = "io.driftline.flink.savepoint.SavedState#all";

  /** Their job files state every number, so the mathematics leaves only one right answer. */
  private static final Set<String> FULLY_STATED =
      Set.of("glm", "rls", "batch", "lags", "smoothing");

  /** On so few events, a different but equally good model may score this much worse. */
  private static final double LEEWAY = 1.25;

  @TempDir Path folder;

  @ParameterizedTest
  @MethodSource(STATES)
  void everyStoredNumberIsReadBack(SavedState state) throws IOException {
    for (Path savepoint : List.of(state.savepoint(), imported(state))) {
      Path again = folder.resolve(savepoint.getFileName() + ".jsonl");
      succeed("state", "export", savepoint, "--output", again);

      Records.assertCover(lines(again), lines(state.export()), 0);
    }
  }

  /** This state is made up, so that it has each kind of held event and ticket, and odd numbers. */
  @Test
  void everyFieldKeepsItsNameAndForm() throws IOException {
    Path saved = SavedState.ROOT.resolve("0.1.0/every-field");
    Path export = saved.resolve("export.jsonl");
    succeed("state", "import", export, "--output", folder.resolve("imported"));

    for (Path savepoint : List.of(saved.resolve("savepoint"), folder.resolve("imported"))) {
      Path again = folder.resolve(savepoint.getFileName() + ".jsonl");
      succeed("state", "export", savepoint, "--output", again);

      assertThat(Files.readAllLines(again))
          .containsExactlyInAnyOrderElementsOf(Files.readAllLines(export));
    }
  }

  @ParameterizedTest
  @MethodSource(STATES)
  void aJobGoesOnAsWellAsTheReleaseDid(SavedState state) throws IOException {
    List<JsonNode> released = Records.byKey(Files.readAllLines(state.continuation()));
    List<JsonNode> now = state.goOn(state.savepoint(), folder.resolve("from-savepoint"));

    assertThat(state.goOn(imported(state), folder.resolve("from-export"))).isEqualTo(now);
    for (String stream : List.of("intervals", "smoothed", "decisions", "rejected")) {
      assertThat(occasions(of(stream, now))).isEqualTo(occasions(of(stream, released)));
      if (FULLY_STATED.contains(state.learner())) {
        Records.assertCover(of(stream, now), of(stream, released), 1e-9);
      }
    }
    assertStartsWhereItWas(observed(now), observed(released));
    assertThat(intervalScore(observed(now)))
        .isLessThanOrEqualTo(LEEWAY * intervalScore(observed(released)));
    assertThat(of("alerts", now)).hasSizeLessThanOrEqualTo(of("alerts", released).size() + 2);
  }

  /** A key that had lost its state would start from the prior, far off and wide. */
  private static void assertStartsWhereItWas(List<JsonNode> now, List<JsonNode> released) {
    assertThat(released).hasSizeGreaterThanOrEqualTo(10);
    Set<String> keys = new HashSet<>();
    for (int i = 0; i < released.size(); i++) {
      if (keys.add(released.get(i).path("key").asText())) {
        double width = width(released.get(i));
        assertThat(now.get(i).path("mean").asDouble())
            .isCloseTo(released.get(i).path("mean").asDouble(), within(width / 4));
        assertThat(width(now.get(i))).isLessThanOrEqualTo(2 * width);
      }
    }
  }

  private Path imported(SavedState state) {
    Path imported = folder.resolve("imported");
    succeed("state", "import", state.export(), "--output", imported);
    return imported;
  }

  private static List<JsonNode> lines(Path export) throws IOException {
    return Records.byKey(Files.readAllLines(export)).stream()
        .sorted(Comparator.comparing(line -> line.has("held")))
        .toList();
  }

  private static List<JsonNode> of(String stream, List<JsonNode> records) {
    return records.stream().filter(r -> r.path("stream").asText().equals(stream)).toList();
  }

  private static List<JsonNode> observed(List<JsonNode> records) {
    return of("intervals", records).stream().filter(record -> record.hasNonNull("y")).toList();
  }

  /** What each record is about, which no model has a say in. */
  private static List<String> occasions(List<JsonNode> records) {
    return records.stream()
        .map(r -> List.of(r.path("key"), r.path("time"), r.path("kind"), r.path("y")).toString())
        .toList();
  }

  private static double intervalScore(List<JsonNode> intervals) {
    double sum = 0;
    for (JsonNode interval : intervals) {
      double y = interval.path("y").asDouble();
      double below = interval.path("lower").asDouble() - y;
      double above = y - interval.path("upper").asDouble();
      sum += width(interval) + 40 * Math.max(0, Math.max(below, above));
    }
    return sum;
  }

  private static double width(JsonNode interval) {
    return interval.path("upper").asDouble() - interval.path("lower").asDouble();
  }
}
