package io.driftline.io;

import io.driftline.Internal;
import io.driftline.learner.Parsed;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A sequence of events and rejections. */
@Internal
public interface ParsedReader extends Closeable {
  /** The next one, or null at the end. */
  @Nullable Parsed next() throws IOException;
}
