package io.driftline.config;

import io.driftline.config.model.ModelReader;
import io.driftline.config.yaml.Setting;
import io.driftline.learner.Clock;
import io.driftline.learner.Span;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;

/** The {@code clock} section. */
final class ClockReader {
  private ClockReader() {}

  /** Takes the whole job, since the step may be left out where each event is plainly one step. */
  static Clock ofJob(Setting root, boolean fileGiven) {
    return read(root.get("clock"), countsEvents(root, fileGiven));
  }

  static Clock read(Setting clock) {
    return read(clock, false);
  }

  private static Clock read(Setting clock, boolean countsEvents) {
    clock.allow("step", "mode", "zone");
    Setting step = clock.get("step");
    if (!step.present() && !countsEvents) {
      throw step.expected("a length of time such as 1d, or 'event'");
    }
    Span span = !step.present() || step.is("event") ? null : step.optionalSpan();
    Clock.Mode mode = clock.get("mode").choice(Clock.Mode.GRID);
    ZoneId zone = zone(clock.get("zone"));
    return clock.get("mode").build(() -> new Clock(span, mode, zone));
  }

  private static boolean countsEvents(Setting root, boolean fileGiven) {
    Setting input = root.get("input");
    boolean timeless = (fileGiven || input.get("file").present()) && !input.get("time").present();
    return timeless
        || List.of("rls", "bypass", "skf").contains(ModelReader.type(root.get("model")));
  }

  private static ZoneId zone(Setting zone) {
    try {
      return zone.present() ? ZoneId.of(zone.text()) : ZoneOffset.UTC;
    } catch (DateTimeException e) {
      throw zone.expected("a time zone such as UTC or Europe/Paris");
    }
  }
}
