package io.driftline.io.deliver;

import io.driftline.config.Job;
import io.driftline.config.Receiver;
import io.driftline.learner.Event;
import io.driftline.learner.Span;

/**
 * Tells the present from the past.
 *
 * @param maxAge how far behind the wall clock an event time may be
 * @param lifetime how much older still an open incident may be, and yet page
 * @param untimedIsRecent whether an event without a time happens now, as it does in a stream
 */
record Recency(long maxAge, long lifetime, boolean untimedIsRecent) {
  /** An event bears the start of its step, is sent once that is over, and may take another. */
  private static final int STEPS = 2;

  /** For the way to the job, and for a restart of it. */
  private static final long SLACK_MILLIS = 900_000;

  /** An incident of a key that still reports is over by then, or by so many steps. */
  private static final long LIFETIME_MILLIS = 2 * 86_400_000;

  private static final int LIFETIME_STEPS = 12;

  static Recency of(Job job, Receiver receiver) {
    Span given = receiver.maxAge();
    Span step = job.clock().step();
    Span lateness = job.input().ordering().lateness();
    long derived =
        SLACK_MILLIS
            + (step == null ? 0 : STEPS * step.millis())
            + (lateness == null ? 0 : lateness.millis());
    return new Recency(
        given == null ? derived : given.millis(),
        Math.max(LIFETIME_MILLIS, step == null ? 0 : LIFETIME_STEPS * step.millis()),
        job.input().file() == null);
  }

  /** Whether an open incident that was last heard of at this time is of a series that is gone. */
  boolean isAbandoned(long time, long now) {
    return !isRecent(time, now - lifetime);
  }

  boolean isRecent(long time, long now) {
    return time == Event.NO_TIME ? untimedIsRecent : time >= now - maxAge;
  }
}
