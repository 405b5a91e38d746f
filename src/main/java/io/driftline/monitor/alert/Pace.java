package io.driftline.monitor.alert;

import io.driftline.learner.Clock;
import io.driftline.learner.Span;
import java.time.Duration;

/**
 * What the clock's step means for alerts.
 *
 * @param perHour the steps in an hour; 0 if they are too long to tell hours apart
 * @param calm the ordinary events in a row that end an incident
 * @param settled the events after which a new level has become normal
 * @param caution what every bar is multiplied by
 */
record Pace(double perHour, int calm, int settled, double caution) {
  private static final double HOUR = Duration.ofHours(1).toMillis();
  // Fast series flap, and waiting for them costs little time.
  private static final int FAST_CALM = 12;
  private static final int SLOW_CALM = 5;
  // A new level is normal after two days, within these numbers of events.
  private static final double SETTLING = Duration.ofDays(2).toMillis();
  private static final int LEAST_SETTLED = 12;
  private static final int MOST_SETTLED = 240;
  // People count false alerts by the day, so bars rise with this power of the rate beyond this
  // step.
  private static final double BRISK = Duration.ofMinutes(5).toMillis();
  private static final double CAUTION = 0.1;
  private static final double MOST_CAUTION = 1.3;

  /** A response of several entries keeps no hours, which would multiply its state. */
  static Pace of(Clock clock, int responses) {
    Span step = clock.step();
    if (step == null) {
      return new Pace(0, SLOW_CALM, MOST_SETTLED, 1);
    }
    double millis = (double) step.millis();
    return new Pace(
        millis <= HOUR && responses == 1 ? HOUR / millis : 0,
        millis < HOUR ? FAST_CALM : SLOW_CALM,
        (int) Math.max(LEAST_SETTLED, Math.min(MOST_SETTLED, SETTLING / millis)),
        Math.min(MOST_CAUTION, Math.pow(Math.max(1, BRISK / millis), CAUTION)));
  }
}
