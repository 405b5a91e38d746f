package io.driftline.monitor.alert;

/**
 * The four ways in which a key is compared with its own past: one event or the last few, against
 * the forecast or against the key's usual value. A forecast follows a slow drift, and a usual value
 * knows little of seasons, so each sees what the other misses.
 *
 * <p>The numbers here and in {@link Gauge} were found by a random search on labelled and simulated
 * series, and rounded. {@code bin/benchmark alerts} scores a change.
 */
enum Measure {
  /** The error of the forecast: a spike, an outage, or a routine that failed to happen. */
  ERROR(1, 0.7, 0.065, 0, 0.06),
  /** The mean error: a move that no single event gives away. */
  MEAN_ERROR(3.2, 2.5, 0.2, 3.6, 0.07),
  /** The distance from the usual value: a burst, of which the forecast was unsure. */
  DEPARTURE(1, 0.35, 0, 42, 0.5),
  /** The mean of that distance: a drift, or a burst that lasts. */
  MEAN_DEPARTURE(9.5, 1.35, 0, 1.7, 0.22);

  /** About how many events it averages. */
  final double events;

  /** How far a record must be passed, in this measure's own mean sizes. */
  final double margin;

  /** And how much further, in mean swings of the series: less is too small to see on its chart. */
  final double visible;

  /** The least that is news whatever the record, in mean errors. Less happens by chance. */
  final double floor;

  /** The share of the way, on a log scale, that news raises the record towards itself. */
  final double habituation;

  Measure(double events, double margin, double visible, double floor, double habituation) {
    this.events = events;
    this.margin = margin;
    this.visible = visible;
    this.floor = floor;
    this.habituation = habituation;
  }

  boolean isMean() {
    return this == MEAN_ERROR || this == MEAN_DEPARTURE;
  }

  boolean isOfForecast() {
    return this == ERROR || this == MEAN_ERROR;
  }
}
