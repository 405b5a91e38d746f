package io.driftline.shape;

import io.driftline.learner.Event;

/**
 * Marks a question whose time the input has reached, as against one about the future. The model
 * cannot tell by its watermark, which waits for the slowest of the subtasks before it.
 */
public final class InTurn {
  private static final long POSITION = -1;

  private InTurn() {}

  public static Event mark(Event question) {
    return new Event(
        question.key(), question.time(), question.values(), question.action(), "", POSITION);
  }

  public static boolean isMarked(Event event) {
    return event.position() == POSITION && event.source().isEmpty();
  }
}
