package io.driftline.shape;

import io.driftline.learner.Event;
import io.driftline.learner.Rejection;

/** Takes what a part of the shaping stage gives out. */
public interface ShapeListener {
  void event(Event event);

  void reject(Event event, Rejection.Cause cause, String reason);

  /** From a {@link Combiner}: the measurements of one step that it has just let go. */
  default void extent(StepExtent extent) {}

  /** From a {@link KeyShaper}: so many raw events have become a step's value. */
  default void aggregated(long events) {}

  /** From a {@link KeyShaper}: the event just given out is the zero of an empty step. */
  default void zero() {}

  /** From a {@link KeyShaper}: so many raw events lay in a step that the input covers in part. */
  default void leftOut(long events) {}

  /** From a {@link KeyShaper}: it is to be called for this key once the watermark is there. */
  default void wakeAt(long time) {}
}
