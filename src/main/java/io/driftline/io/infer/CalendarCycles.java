package io.driftline.io.infer;

import io.driftline.learner.Clock;
import io.driftline.learner.Span;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What the calendar explains of one series.
 *
 * @param rest the series without its trend, its short seasons and the waves of its long ones
 * @param bands the frequencies of all that
 * @param rivals the cycles of the calendar whose fine shape is still in the rest
 */
record CalendarCycles(double[] rest, List<Band> bands, List<Fold> rivals) {
  /** A season's first harmonics, which are its own shape and never a period of their own. */
  static final int OWN_HARMONICS = 6;

  /** A season of up to a week of hours repeats so soon that the model needs none of its parts. */
  private static final int SHORT_SEASON = 168;

  /** A season whose shape follows the year has lines this many cycles a year beside its own. */
  private static final double SIDEBANDS = 2.5;

  private static final double YEAR = Span.parse("1y").millis();
  private static final double DAYS_IN_MONTH = 365.25 / 12;

  /** The days from this one on are told by their distance from the month's end. */
  private static final int LATE_IN_MONTH = 26;

  /** Where the week shows in monthly totals, as months differ in weekdays; in cycles a month. */
  private static final List<Double> TRADING_DAYS = List.of(0.348, 0.432);

  static CalendarCycles of(SteppedSeries series, Clock clock, List<Double> seasons) {
    int length = series.values().length;
    double bin = 1.0 / length;
    double[] rest = Residuals.winsorized(Residuals.detrended(series.values()));
    List<Band> bands = new ArrayList<>();
    List<Fold> rivals = new ArrayList<>();
    Span step = clock.step();
    double year =
        step == null ? Double.POSITIVE_INFINITY : YEAR * clock.openShare() / step.millis();
    for (double season : seasons) {
      double halfWidth = season < year / 2 ? Math.max(bin, SIDEBANDS / year) : bin;
      if (season <= SHORT_SEASON && length >= 2 * season) {
        rest = Fold.of(season, length).subtractFrom(rest);
        bands.addAll(Band.harmonics(season, (int) (season / 2), halfWidth));
      } else {
        int waves = (int) Math.min(OWN_HARMONICS, season / 2);
        // A wave that the series does not see whole is a trend.
        for (int k = (int) Math.ceil(season / length); k <= waves; k++) {
          rest = Residuals.withoutWave(rest, season / k);
        }
        bands.addAll(Band.harmonics(season, waves, halfWidth));
        if (length >= 2 * season) {
          rivals.add(Fold.of(season, length));
        }
      }
    }
    if (!seasons.isEmpty() && step != null && step.millis() == Span.parse("1d").millis()) {
      rivals.add(daysOfMonth(series, clock));
    }
    if (step != null && step.months() == 1) {
      TRADING_DAYS.forEach(frequency -> bands.add(new Band(frequency, bin)));
    }
    return new CalendarCycles(rest, bands, rivals);
  }

  private static Fold daysOfMonth(SteppedSeries series, Clock clock) {
    int[] slotOf = new int[series.values().length];
    Arrays.setAll(
        slotOf,
        t -> {
          LocalDate day = LocalDate.ofEpochDay(clock.day(clock.stepsAfter(series.start(), t)));
          int missing = day.getDayOfMonth() < LATE_IN_MONTH ? 0 : 31 - day.lengthOfMonth();
          return day.getDayOfMonth() - 1 + missing;
        });
    return new Fold(DAYS_IN_MONTH * clock.openShare(), 31, slotOf);
  }
}
