package io.driftline.flink.savepoint;

import io.driftline.config.Uris;
import java.io.File;
import java.util.concurrent.Callable;
import org.apache.flink.core.fs.Path;

/** Paths on any of Flink's file systems. */
final class FlinkPaths {
  private FlinkPaths() {}

  /** A URI as it is; a plain path as an absolute one on the local file system. */
  static Path of(String place) {
    return Uris.isUri(place) ? new Path(place) : new Path(new File(place).toURI());
  }

  /** Does work that fills a new path, and removes what it leaves there if it fails. */
  static <T> T undoingOnFailure(Path filled, Callable<T> work) throws Exception {
    try {
      return work.call();
    } catch (Exception e) {
      filled.getFileSystem().delete(filled, true);
      throw e;
    }
  }
}
