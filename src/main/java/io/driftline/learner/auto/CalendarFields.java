package io.driftline.learner.auto;

import io.driftline.calendar.Holidays;
import io.driftline.learner.Clock;
import io.driftline.learner.Event;
import io.driftline.learner.HolidayFields;
import io.driftline.learner.TimeFields;
import org.jspecify.annotations.Nullable;

/** What the auto model derives from a time: its position in steps, and then the holidays. */
final class CalendarFields implements TimeFields {
  private final Clock clock;
  private final @Nullable TimeFields holidays;

  CalendarFields(Clock clock, Holidays holidays) {
    this.clock = clock;
    this.holidays = holidays.names().isEmpty() ? null : new HolidayFields(holidays, clock);
  }

  @Override
  public int size() {
    return 1 + (holidays == null ? 0 : holidays.size());
  }

  @Override
  public void fill(long time, double[] values, int at) {
    values[at] = time == Event.NO_TIME ? Double.NaN : clock.position(time);
    if (holidays != null) {
      holidays.fill(time, values, at + 1);
    }
  }
}
