package io.driftline.monitor.incident;

import java.io.Serializable;

/**
 * When the wall clock closes a step of an input that never ends, since no later event may come to
 * move the watermark. All in milliseconds.
 *
 * @param quiet how long the step must have had no new record
 * @param present how far behind the wall clock a step may start, and not be part of a backfill
 * @param stall how long the watermark may stand still in a backfill that is still going on
 */
public record Patience(long quiet, long present, long stall) implements Serializable {
  /** A step that keeps growing is closed after this many times {@code quiet}. */
  private static final int LONGEST = 6;

  boolean hasRunOut(long step, PendingStep pending, long watermarkMovedAt, long now) {
    boolean waited = now - pending.grewAt >= quiet || now - pending.waitingSince >= LONGEST * quiet;
    return waited && (step >= now - present || now - watermarkMovedAt >= stall + quiet);
  }
}
