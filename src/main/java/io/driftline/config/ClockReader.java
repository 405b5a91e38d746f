package io.driftline.config;

import io.driftline.config.model.ModelReader;
import io.driftline.config.yaml.Setting;
import io.driftline.learner.Clock;
import io.driftline.learner.OpenDays;
import io.driftline.learner.Span;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** The {@code clock} section. */
final class ClockReader {
  private static final int LAST_YEAR = 9999;

  private ClockReader() {}

  /** Takes the whole job, since the step may be left out where each event is plainly one step. */
  static Clock ofJob(Setting root, boolean fileGiven) {
    return read(root.get("clock"), countsEvents(root, fileGiven));
  }

  static Clock read(Setting clock) {
    return read(clock, false);
  }

  private static Clock read(Setting clock, boolean countsEvents) {
    clock.allow("step", "mode", "zone", "origin", "days");
    Setting step = clock.get("step");
    if (!step.present() && !countsEvents) {
      throw step.expected("a length of time such as 1d, or 'event'");
    }
    Span span = !step.present() || step.is("event") ? null : step.optionalSpan();
    Clock.Mode mode = clock.get("mode").choice(Clock.Mode.GRID);
    ZoneId zone = zone(clock.get("zone"));
    Clock plain = clock.get("mode").build(() -> new Clock(span, mode, zone));
    return withDays(withOrigin(plain, clock.get("origin")), clock.get("days"));
  }

  private static Clock withOrigin(Clock clock, Setting origin) {
    if (!origin.present()) {
      return clock;
    }
    LocalDateTime wall = WrittenTime.read(origin, clock.zone()).wall();
    if (wall.getYear() < 0 || wall.getYear() > LAST_YEAR) {
      throw origin.expected("a time up to the year " + LAST_YEAR);
    }
    return origin.build(() -> clock.withOrigin(wall));
  }

  private static Clock withDays(Clock clock, Setting days) {
    if (!days.present()) {
      return clock;
    }
    List<String> names = OpenDays.names(OpenDays.ALL);
    Set<DayOfWeek> open = EnumSet.noneOf(DayOfWeek.class);
    days.list().forEach(day -> open.add(DayOfWeek.of(1 + names.indexOf(day.oneOf(names)))));
    return days.build(() -> clock.withDays(open));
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
