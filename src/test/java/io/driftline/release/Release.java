package io.driftline.release;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;

/** What one released version promised, and the states that it saved. */
record Release(String version) {
  private static final Path RESOURCES = Path.of("src/test/resources");

  static List<Release> all() throws IOException {
    return list(RESOURCES.resolve("released")).stream()
        .map(folder -> new Release(folder.getFileName().toString()))
        .toList();
  }

  Path folder() {
    return RESOURCES.resolve("released").resolve(version);
  }

  List<Path> jobFiles() throws IOException {
    return list(folder().resolve("jobs"));
  }

  Path checksumFile() {
    return folder().resolve("SHA256SUMS");
  }

  /** The checksum of each of its files as it is now, in the form that sha256sum prints. */
  List<String> checksums() throws IOException, NoSuchAlgorithmException {
    List<String> lines = new ArrayList<>();
    for (Path root : List.of(folder(), RESOURCES.resolve("states").resolve(version))) {
      try (Stream<Path> files = Files.walk(root)) {
        for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
          if (!file.equals(checksumFile())) {
            byte[] sum = MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(file));
            lines.add(HexFormat.of().formatHex(sum) + "  " + file.toString().replace('\\', '/'));
          }
        }
      }
    }
    return lines;
  }

  @Override
  public String toString() {
    return version;
  }

  /** Saves this build's promises as those of the given version. Save its states first. */
  public static void main(String[] arguments) throws Exception {
    Release release = new Release(arguments[0]);
    Files.createDirectories(release.folder().getParent());
    Path jobs = Files.createDirectory(Files.createDirectory(release.folder()).resolve("jobs"));
    for (Path example : list(Path.of("examples"))) {
      if (example.toString().endsWith(".yaml")) {
        Files.copy(example, jobs.resolve(example.getFileName()));
      }
    }
    Files.copy(Path.of("examples/stack/job.yaml"), jobs.resolve("stack.yaml"));
    for (Surface surface : Surface.values()) {
      Files.write(surface.file(release), surface.current());
    }
    Files.write(release.checksumFile(), release.checksums());
  }

  private static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.sorted().toList();
    }
  }
}
