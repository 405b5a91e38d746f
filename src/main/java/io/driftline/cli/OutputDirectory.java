package io.driftline.cli;

import io.driftline.config.Job;
import io.driftline.config.JobFileException;
import io.driftline.config.Stream;
import io.driftline.config.Uris;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The local folder that a run writes to. Earlier output is moved aside, never overwritten. */
final class OutputDirectory implements AutoCloseable {
  private static final String JOB_FILE = "job.yaml";
  private static final String RUN_FILE = "run.json";

  private final FolderLock lock;

  private OutputDirectory(FolderLock lock) {
    this.lock = lock;
  }

  static OutputDirectory prepare(
      Job job, boolean resumes, @Nullable String inferredJobFile, PrintWriter err)
      throws IOException {
    Path folder = Path.of(Objects.requireNonNull(job.output().directory()));
    List<Path> earlier = earlierOutput(folder, inferredJobFile != null);
    refuseOwnInput(job, folder, earlier);
    OutputDirectory directory = new OutputDirectory(FolderLock.acquire(folder, "output"));
    if (resumes) {
      return directory;
    }
    if (!earlier.isEmpty()) {
      err.println(
          "Moved the earlier output to " + RunSummary.shown(moveAside(folder, earlier)) + ".");
    }
    Files.writeString(
        folder.resolve(RUN_FILE), "{\"format\": 1, \"level\": " + job.monitor().level() + "}\n");
    if (inferredJobFile != null) {
      Files.writeString(folder.resolve(JOB_FILE), inferredJobFile);
      err.println(
          "Saved these choices as "
              + RunSummary.shown(folder.resolve(JOB_FILE))
              + ", to edit and run.");
    }
    return directory;
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }

  private static List<Path> earlierOutput(Path folder, boolean withJobFile) {
    List<String> names = new ArrayList<>(List.of(RUN_FILE, "report.html"));
    if (withJobFile) {
      names.add(JOB_FILE);
    }
    for (Stream stream : Stream.values()) {
      names.addAll(List.of(stream.label() + ".jsonl", stream.label() + ".csv", stream.label()));
    }
    return names.stream().map(folder::resolve).filter(Files::exists).toList();
  }

  private static void refuseOwnInput(Job job, Path folder, List<Path> earlier) throws IOException {
    String input = job.input().file();
    if (input == null || Uris.isUri(input) || !Files.exists(folder)) {
      return;
    }
    Path real = Path.of(input).toRealPath();
    boolean clash = real.equals(folder.toRealPath());
    for (Path path : earlier) {
      clash |= real.startsWith(path.toRealPath());
    }
    if (clash) {
      throw new JobFileException(
          "the output would take the place of the input, "
              + job.input().shownFile()
              + "; choose another output directory");
    }
  }

  private static Path moveAside(Path folder, List<Path> earlier) throws IOException {
    int number = 1;
    while (Files.exists(folder.resolve("earlier").resolve(Integer.toString(number)))) {
      number++;
    }
    Path aside =
        Files.createDirectories(folder.resolve("earlier").resolve(Integer.toString(number)));
    for (Path path : earlier) {
      Files.move(path, aside.resolve(path.getFileName()));
    }
    return aside;
  }
}
