package io.driftline.release;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.SortedSet;
import java.util.concurrent.Callable;

/**
 * One kind of thing that users' programs rely on, as lines that each state one fact. A release
 * saves its lines, and every later build must still give all of them.
 */
enum Surface {
  API(() -> new PublicApi().lines()),
  COMMANDS(CommandLines::lines),
  JOB_KEYS(JobKeys::lines),
  RECORDS(RecordFields::lines);

  private final Callable<SortedSet<String>> lines;

  Surface(Callable<SortedSet<String>> lines) {
    this.lines = lines;
  }

  SortedSet<String> current() throws Exception {
    return lines.call();
  }

  Path file(Release release) {
    return release.folder().resolve(name().toLowerCase(Locale.ROOT).replace('_', '-') + ".txt");
  }

  List<String> released(Release release) throws IOException {
    return Files.readAllLines(file(release));
  }
}
