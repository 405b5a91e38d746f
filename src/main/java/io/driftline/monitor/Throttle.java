package io.driftline.monitor;

import io.driftline.learner.Clock;
import io.driftline.learner.KeyState;
import io.driftline.learner.Span;

/** Spaces a key's records by event time, so that a replay gives the same ones. */
final class Throttle {
  private Throttle() {}

  static boolean allows(Span every, long last, long now, Clock clock) {
    return last == KeyState.NONE || now >= every.addTo(clock.floor(last), 1, clock.zone());
  }
}
