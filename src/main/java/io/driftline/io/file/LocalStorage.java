package io.driftline.io.file;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** This machine's files. */
final class LocalStorage implements Storage {
  @Override
  public List<String> list(String path) throws IOException {
    Path place = Path.of(path);
    if (!Files.exists(place)) {
      throw new NoSuchFileException(path);
    }
    if (!Files.isDirectory(place)) {
      return List.of(path);
    }
    try (Stream<Path> files = Files.walk(place, FileVisitOption.FOLLOW_LINKS)) {
      return files.filter(Files::isRegularFile).map(Path::toString).sorted().toList();
    } catch (UncheckedIOException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  @Override
  public InputStream open(String path) throws IOException {
    return Files.newInputStream(Path.of(path));
  }
}
