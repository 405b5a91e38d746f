package io.driftline.shape;

import io.driftline.learner.Clock;

/**
 * When in a step its events happened.
 *
 * @param first the time of the earliest
 * @param last the time of the latest
 */
public record StepExtent(long first, long last, long events) {
  StepExtent with(StepExtent other) {
    return new StepExtent(
        Math.min(first, other.first), Math.max(last, other.last), events + other.events);
  }

  /** The share of the step that lies before its first event. */
  double lead(Clock clock) {
    return share(first, clock);
  }

  /** The share of the step that lies after its last event. */
  double tail(Clock clock) {
    return 1 - share(last, clock);
  }

  /** How far into its step a time is, from 0 to 1. */
  static double share(long time, Clock clock) {
    long start = clock.floor(time);
    return (double) (time - start) / (double) (clock.end(time) - start);
  }
}
