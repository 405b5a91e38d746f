package io.driftline.io.infer;

import io.driftline.config.JobDraft;
import io.driftline.config.yaml.Assignment;
import io.driftline.learner.Clock;
import io.driftline.learner.Event;
import io.driftline.learner.OpenDays;
import io.driftline.learner.Span;
import java.time.DayOfWeek;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Watches an input's times, and writes into a draft the zone, origin and days that they keep. */
final class CalendarInference {
  private static final long HOUR = 3_600_000;
  private static final long DAY = 24 * HOUR;

  /** How unlikely an empty day must be by luck: three full weeks suffice, or four of raw events. */
  private static final double LUCK = 1e-3;

  private static final double LUCK_OF_RAW_EVENTS = 1e-5;

  final TimeSample sample = new TimeSample();

  /** Lines for the user about what could not be settled. */
  final List<String> notes = new ArrayList<>();

  private final OffsetSample offsets = new OffsetSample();
  private final TimeExtremes hours = new TimeExtremes(HOUR);
  private final StringBuilder summary = new StringBuilder();
  private final JobDraft draft;
  // The times of raw events say nothing of the grid.
  private final boolean raw;

  CalendarInference(JobDraft draft) {
    this.draft = draft;
    raw = draft.has("input.aggregate");
  }

  void add(Event event, ZoneId written) {
    sample.add(event);
    hours.add(event.time());
    offsets.add(event.time(), written);
  }

  /**
   * The zone of the times' offsets, unless one was given.
   *
   * @param reading the clock with which the times were read
   */
  ZoneId zone(Clock reading) {
    if (draft.has("clock.zone")) {
      return reading.zone();
    }
    List<ZoneId> zones = offsets.zones();
    if (zones.isEmpty()) {
      notes.add(
          "the times' offsets fit no one zone, so days are those of UTC; clock.zone sets another");
      return ZoneOffset.UTC;
    }
    ZoneId first = zones.get(0);
    ZoneId last = zones.get(zones.size() - 1);
    return zones.size() > 1 && !raw && onGrid(reading, last) > onGrid(reading, first)
        ? last
        : first;
  }

  private double onGrid(Clock reading, ZoneId zone) {
    Span step = reading.step();
    InferredStep inferred =
        step == null ? InferredStep.of(sample.series(), zone) : new InferredStep(step, true);
    Clock clock = new Clock(inferred.span(), Clock.Mode.GRID, zone);
    return inferred.regular()
        ? InferredOrigin.of(clock, sample.series(), hours.times()).share()
        : 0;
  }

  void suggestZone(ZoneId zone) {
    if (!draft.has("clock.zone") && !zone.equals(ZoneOffset.UTC)) {
      draft.set(Assignment.of("clock.zone", zone.getId()), "fits the offsets of the times");
      summary.append(", zone ").append(zone.getId());
    }
  }

  /**
   * Adds the origin and the days.
   *
   * @param drafted the draft's clock so far
   * @param periodsFit whether the model's periods would be right in the steps of a clock
   * @param holidays whether the model counts the holidays in each step
   */
  void suggestGrid(Clock drafted, Predicate<Clock> periodsFit, boolean holidays) {
    Span step = drafted.step();
    if (step == null) {
      return;
    }
    Clock clock = drafted;
    if (clock.mode() == Clock.Mode.GRID) {
      long[] times = hours.times();
      if (!raw && !draft.has("clock.origin")) {
        clock = InferredOrigin.of(clock, sample.series(), times).clock();
        suggestOrigin(clock.origin(), holidays && step.months() == 0 && step.millis() > DAY);
      }
      if (DAY % step.millis() == 0 && !draft.has("clock.days")) {
        suggestDays(clock, new WeekdayCounts(clock, times), periodsFit);
      }
    }
  }

  /** What was written, to follow the step in the summary of the job. */
  String summary() {
    return summary.toString();
  }

  private void suggestOrigin(@Nullable LocalDateTime origin, boolean movesHolidays) {
    if (origin == null) {
      return;
    }
    String text =
        origin.toLocalTime().equals(LocalTime.MIDNIGHT)
            ? origin.toLocalDate().toString()
            : origin.toString();
    draft.set(Assignment.of("clock.origin", text), "a time at which a step starts");
    summary.append(", origin ").append(text);
    if (movesHolidays) {
      notes.add(
          "a row has the holidays from its date on; if rows are dated at the end of their period,"
              + " set clock.origin to the first day of one");
    }
  }

  private void suggestDays(Clock clock, WeekdayCounts counts, Predicate<Clock> periodsFit) {
    Set<DayOfWeek> open = counts.open(raw ? LUCK_OF_RAW_EVENTS : LUCK);
    Set<DayOfWeek> rare = counts.rare();
    if (!rare.isEmpty()) {
      notes.add(
          "hardly any rows fall on %s; clock.days: %s would reject them, and forecast only the other days"
              .formatted(
                  String.join(" or ", OpenDays.names(rare)),
                  OpenDays.names(open.stream().filter(day -> !rare.contains(day)).toList())));
    }
    Clock closing = clock.withDays(open);
    if (!closing.hasClosedDays()) {
      return;
    }
    List<String> names = OpenDays.names(open);
    if (!periodsFit.test(closing)) {
      notes.add(
          "rows fall only on some days of the week; clock.days: %s skips the others, and periods then count only these"
              .formatted(names));
      return;
    }
    draft.set(Assignment.of("clock.days", names), "no row falls on another");
    summary.append(", days ").append(String.join(" ", names));
  }
}
