package io.driftline.io.file;

import io.driftline.config.Job;
import io.driftline.io.BadRecord;
import io.driftline.io.UnusableInputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;

/** Finds the files that a job's input consists of. */
final class InputFiles {
  private static final Pattern HIDDEN = Pattern.compile("(^|/)([._]|~\\$)");
  private static final Pattern DATA =
      Pattern.compile(
          "(?i)(.*/)?(?!readme|licen[cs]e)([^./]+|[^/]+\\.(csv|tsv|tab|psv|txt|dat|log|json|jsonl|ndjson|\\d+))(\\.gz)?");

  private InputFiles() {}

  static List<InputFile> of(Job job, Storage storage, Set<String> notes) throws IOException {
    String root = Objects.requireNonNull(job.input().file());
    List<String> paths = storage.list(root);
    List<InputFile> files = new ArrayList<>();
    List<String> others = new ArrayList<>();
    String output = withoutScheme(job.output().directory() + "/");
    String folder = withoutScheme(root + "/");
    boolean outputInside = output.startsWith(folder) && !output.equals(folder);
    for (String path : paths) {
      String plain = withoutScheme(path);
      boolean inside = plain.startsWith(folder);
      String name = plain.substring(inside ? folder.length() : plain.lastIndexOf('/') + 1);
      if (inside && (HIDDEN.matcher(name).find() || (outputInside && plain.startsWith(output)))) {
        continue;
      }
      if (!inside || DATA.matcher(name).matches()) {
        files.add(new InputFile(storage, path, name, job.input().format(), notes));
      } else {
        others.add(name);
      }
    }
    if (files.isEmpty()) {
      throw new UnusableInputException(
          job.input().shownFile() + ": the folder has no CSV or JSON file");
    }
    if (!others.isEmpty()) {
      notes.add(
          "left out of the folder, as not named like CSV or JSON: "
              + BadRecord.quote(others.get(0))
              + (others.size() > 1 ? " and " + (others.size() - 1) + " more" : ""));
    }
    return files;
  }

  /** File systems spell one URI in several ways, such as file:/a and file:///a. */
  private static String withoutScheme(String path) {
    return path.replace('\\', '/')
        .replaceFirst("^[a-zA-Z][a-zA-Z0-9+.-]+:", "")
        .replaceAll("/+", "/");
  }
}
