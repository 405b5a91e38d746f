package io.driftline.cli;

import io.driftline.config.Uris;
import io.driftline.io.UnusableInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Copies input that can be read only once, since a file is surveyed before it is sorted. */
final class Spool {
  private Spool() {}

  /** The path itself, or that of a temporary copy of standard input or of a pipe. */
  static String rereadable(String path) {
    boolean standard = path.equals("-") || path.equals("/dev/stdin");
    if (!standard && !isPipe(path)) {
      return path;
    }
    try {
      Path folder = Files.createTempDirectory("driftline-input-");
      Path copy = folder.resolve(standard ? "stdin" : "pipe");
      folder.toFile().deleteOnExit();
      copy.toFile().deleteOnExit();
      if (standard) {
        Files.copy(System.in, copy);
      } else {
        try (InputStream in = Files.newInputStream(Path.of(path))) {
          Files.copy(in, copy);
        }
      }
      if (Files.size(copy) == 0) {
        throw new UnusableInputException((standard ? "standard input" : path) + " is empty");
      }
      return copy.toString();
    } catch (IOException e) {
      throw new UnusableInputException(path + ": cannot be copied to a temporary file: " + e);
    }
  }

  private static boolean isPipe(String path) {
    if (Uris.isUri(path)) {
      return false;
    }
    Path place = Path.of(path);
    return Files.exists(place) && !Files.isRegularFile(place) && !Files.isDirectory(place);
  }
}
