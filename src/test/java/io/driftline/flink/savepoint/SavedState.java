package io.driftline.flink.savepoint;

import static io.driftline.flink.savepoint.Commands.succeed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.util.FileUtils;

/** One learner's state as one release saved it: a job file, a savepoint and an export. */
record SavedState(Path release, String learner) {
  static final Path ROOT = Path.of("src/test/resources/states").toAbsolutePath();

  /** No file job holds events, so this is added to one state, to pin their format too. */
  static final String HELD =
      """
      {"key":"north","held":[{"fields":7,"event":{"key":"north","time":"2024-02-10T00:00:00Z",\
      "values":[21.5,"NaN"],"action":{"type":"measure"},"source":"events/0","position":78}},\
      {"fields":7,"event":{"key":"north","time":"2024-02-10T00:00:00Z","values":[],\
      "action":{"type":"intervene","shift":2.0,"widen":4.0},"source":"events/0","position":79}}]}\
      """;

  static List<SavedState> all() throws IOException {
    try (Stream<Path> files = Files.walk(ROOT, 2)) {
      return files
          .filter(file -> file.toString().endsWith(".yaml"))
          .sorted()
          .map(
              file ->
                  new SavedState(
                      file.getParent(), file.getFileName().toString().replace(".yaml", "")))
          .toList();
    }
  }

  Path job() {
    return release.resolve(learner + ".yaml");
  }

  Path savepoint() {
    return release.resolve(learner + "-savepoint");
  }

  Path export() {
    return release.resolve(learner + ".jsonl");
  }

  /** The events before the savepoint ("history") or after it ("later"). */
  Path events(String part) {
    return release.resolve((learner.equals("bandit") ? "bandit-" : "series-") + part + ".csv");
  }

  boolean holdsEvents() {
    return learner.equals("glm");
  }

  @Override
  public String toString() {
    return learner + " of " + release.getFileName();
  }

  /** Saves the states of the given version, from the job files and events of the last one. */
  public static void main(String[] arguments) throws IOException {
    Path release = Files.createDirectories(ROOT.resolve(arguments[0]));
    for (SavedState earlier :
        all().stream().sorted((a, b) -> b.release.compareTo(a.release)).toList()) {
      for (Path file : List.of(earlier.job(), earlier.events("history"), earlier.events("later"))) {
        if (!Files.exists(release.resolve(file.getFileName()))) {
          Files.copy(file, release.resolve(file.getFileName()));
        }
      }
    }
    for (SavedState state : all()) {
      if (state.release.equals(release)) {
        state.save();
        System.out.println("Saved " + state);
      }
    }
  }

  private void save() throws IOException {
    FileUtils.deleteDirectory(savepoint().toFile());
    Files.deleteIfExists(export());
    // A savepoint names the folder that it was written in, which should not be someone's checkout.
    Path made = Files.createTempDirectory("driftline").resolve("savepoint");
    succeed("state", "bootstrap", job(), "--output", made);
    succeed("state", "export", made, "--output", export());
    if (holdsEvents()) {
      Files.writeString(export(), HELD + "\n", StandardOpenOption.APPEND);
      FileUtils.deleteDirectory(made.toFile());
      succeed("state", "import", export(), "--output", made);
    }
    FileUtils.copy(
        org.apache.flink.core.fs.Path.fromLocalFile(made.toFile()),
        org.apache.flink.core.fs.Path.fromLocalFile(savepoint().toFile()),
        false);
    FileUtils.deleteDirectory(made.getParent().toFile());
  }
}
