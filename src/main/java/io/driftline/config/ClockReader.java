package io.driftline.config;

import io.driftline.learner.Clock;
import io.driftline.learner.Span;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;

/** The {@code clock} section. */
final class ClockReader {
  private ClockReader() {}

  static Clock read(Setting clock) {
    clock.allow("step", "mode", "zone");
    Setting step = clock.get("step");
    if (!step.present()) {
      throw step.expected("a length of time such as 1d, or 'event'");
    }
    Span span = step.is("event") ? null : step.optionalSpan();
    Clock.Mode mode = clock.get("mode").choice(Clock.Mode.GRID);
    ZoneId zone = zone(clock.get("zone"));
    return clock.get("mode").build(() -> new Clock(span, mode, zone));
  }

  private static ZoneId zone(Setting zone) {
    try {
      return zone.present() ? ZoneId.of(zone.text()) : ZoneOffset.UTC;
    } catch (DateTimeException e) {
      throw zone.expected("a time zone such as UTC or Europe/Paris");
    }
  }
}
