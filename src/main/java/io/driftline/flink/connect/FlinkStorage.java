package io.driftline.flink.connect;

import io.driftline.config.Uris;
import io.driftline.io.file.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.Path;

/** Reads a URI from any file system that Flink has, and a plain path from the local one. */
public final class FlinkStorage implements Storage {
  @Override
  public List<String> list(String path) throws IOException {
    if (!Uris.isUri(path)) {
      return Storage.LOCAL.list(path);
    }
    Path place = new Path(path);
    if (!place.getFileSystem().getFileStatus(place).isDir()) {
      return List.of(path);
    }
    return Arrays.stream(place.getFileSystem().listStatus(place))
        .filter(status -> !status.isDir())
        .map(FileStatus::getPath)
        .filter(file -> !file.getName().startsWith(".") && !file.getName().startsWith("_"))
        .map(Path::toString)
        .sorted()
        .toList();
  }

  @Override
  public InputStream open(String path) throws IOException {
    if (!Uris.isUri(path)) {
      return Storage.LOCAL.open(path);
    }
    Path place = new Path(path);
    return place.getFileSystem().open(place);
  }
}
