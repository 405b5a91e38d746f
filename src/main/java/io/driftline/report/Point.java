package io.driftline.report;

/**
 * One entry of a response, with what was expected of it. NaN stands for an absent value.
 *
 * @param position the record's place among its key's, from 1
 */
record Point(long position, double time, double y, double mean, double lower, double upper) {
  static Point of(OutputRecord line, int entry, long position, double time) {
    return new Point(
        position,
        time,
        line.number("y", entry),
        line.number("mean", entry),
        line.number("lower", entry),
        line.number("upper", entry));
  }

  /** Whether the observation can be held against the interval. */
  boolean scored() {
    return !Double.isNaN(y + lower + upper);
  }

  boolean inside() {
    return y >= lower && y <= upper;
  }

  /** The error, scaled so that the interval's ends are at −1 and 1. */
  double miss() {
    double centre = mean > lower && mean < upper ? mean : (lower + upper) / 2;
    double reach = y > centre ? upper - centre : centre - lower;
    // Only counts have an interval of one value, and their next value is one away.
    return (y - centre) / (reach > 0 ? reach : 0.5);
  }
}
