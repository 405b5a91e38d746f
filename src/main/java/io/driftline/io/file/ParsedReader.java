package io.driftline.io.file;

import io.driftline.learner.Parsed;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A sequence of events and rejections. */
public interface ParsedReader extends Closeable {
  /** The next one, or null at the end. */
  @Nullable Parsed next() throws IOException;
}
