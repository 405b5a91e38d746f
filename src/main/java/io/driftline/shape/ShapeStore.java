package io.driftline.shape;

import org.jspecify.annotations.Nullable;

/** The current key's state in the shaping stage, as packed numbers. */
public interface ShapeStore {
  /** The accumulator of the step that closes at this time. */
  double @Nullable [] step(long closes) throws Exception;

  /** Null removes it. */
  void putStep(long closes, double @Nullable [] packed) throws Exception;

  double @Nullable [] cursor() throws Exception;

  /** Null removes it. */
  void putCursor(double @Nullable [] packed) throws Exception;
}
