package io.driftline.config;

import io.driftline.config.yaml.Setting;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Paths and Kafka clusters, as the input and the output both name them. */
final class Locations {
  private Locations() {}

  /** The command line's path if there is one, and otherwise the job file's, made absolute. */
  static @Nullable String choose(@Nullable String override, @Nullable String written, Path folder) {
    if (override != null) {
      return resolve(override, Path.of(""));
    }
    return written == null ? null : resolve(written, folder);
  }

  static Kafka kafka(Setting kafka) {
    Map<String, String> properties = new LinkedHashMap<>();
    kafka
        .get("properties")
        .entries()
        .forEach((key, value) -> properties.put(key, String.join(",", value.texts())));
    Setting servers = kafka.get("bootstrap-servers");
    if (servers.list().isEmpty()) {
      throw servers.expected("host:port");
    }
    return new Kafka(String.join(",", servers.texts()), Map.copyOf(properties));
  }

  private static String resolve(String path, Path folder) {
    if (path.isEmpty() || path.indexOf('\0') >= 0) {
      throw new JobFileException("a path is empty or holds a null character");
    }
    return path.equals("-") || Uris.isUri(path)
        ? path
        : folder.resolve(path).toAbsolutePath().normalize().toString();
  }
}
