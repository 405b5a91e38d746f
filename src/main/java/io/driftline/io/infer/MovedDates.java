package io.driftline.io.infer;

import io.driftline.learner.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Collection;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;

/** Notices rows that are dated later in their step than its forecast is, as month ends are. */
final class MovedDates {
  private static final long DAY = 86_400_000;
  private static final int FEWEST_ROWS = 3;

  private MovedDates() {}

  /** A line for the user, if steps are over a day and most rows are not on the first day of one. */
  static Optional<String> note(Clock clock, Collection<NavigableSet<Long>> series) {
    if (clock.step() == null || clock.step().millis() <= DAY) {
      return Optional.empty();
    }
    List<Long> times = series.stream().flatMap(Collection::stream).sorted().toList();
    List<Long> moved =
        times.stream()
            .filter(time -> !date(clock, time).equals(date(clock, clock.floor(time))))
            .toList();
    if (moved.size() < FEWEST_ROWS || 2 * moved.size() <= times.size()) {
      return Optional.empty();
    }
    LocalDate start = date(clock, clock.floor(moved.get(0)));
    LocalDateTime origin = InferredOrigin.of(clock, series, new long[0]).clock().origin();
    return Optional.of(
        "a forecast is dated at the start of its step, so one for the row of %s would say %s; "
                .formatted(date(clock, moved.get(0)), start)
            + (origin == null
                ? "the rows' days vary too much for another start, and clock.origin: %s accepts this one"
                    .formatted(start)
                : "clock.origin: %s keeps the rows' dates".formatted(origin.toLocalDate())));
  }

  private static LocalDate date(Clock clock, long time) {
    return LocalDate.ofInstant(Instant.ofEpochMilli(time), clock.zone());
  }
}
