package io.driftline.learner.auto;

/**
 * Between the data's units and one scale, for the event at hand. Forecasts continue the scale as a
 * straight line beyond a few times the largest value seen, so that neither a heavy tail nor a long
 * horizon is blown up by the exponential.
 */
final class Axis {
  private static final double HEADROOM = 4;

  private final Scale scale;
  private double unit;
  private double bend;
  private double scaledBend;
  private double slopeAtBend;

  Axis(Scale scale) {
    this.scale = scale;
  }

  void prepare(Moment now) {
    unit = now.unit;
    double newBend = HEADROOM * Math.max(1, now.largest / unit);
    if (newBend != bend) {
      bend = newBend;
      scaledBend = scale.apply(bend);
      slopeAtBend = scale.slope(bend);
    }
  }

  /** The value that the filters learn from, which must not depend on the bend. */
  double exact(double y) {
    return scale.apply(y / unit);
  }

  double scaled(double y) {
    double beyond = Math.abs(y / unit) - bend;
    return beyond > 0 ? Math.copySign(scaledBend + slopeAtBend * beyond, y) : exact(y);
  }

  double value(double scaled) {
    double beyond = Math.abs(scaled) - scaledBend;
    return unit
        * (beyond > 0 ? Math.copySign(bend + beyond / slopeAtBend, scaled) : scale.invert(scaled));
  }

  /** The derivative of {@link #scaled}. */
  double slope(double y) {
    return Math.max(slopeAtBend, scale.slope(y / unit)) / unit;
  }

  /** The mean in the data's units, from the values one standard deviation to either side. */
  double mean(double centre, double deviation) {
    // A vague forecast is not moved far from its median by the upper tail alone.
    double reach =
        scale == Scale.LOG ? Math.min(deviation, 1) : Math.min(deviation, Math.abs(centre) / 2 + 1);
    return scale == Scale.RAW ? value(centre) : (value(centre - reach) + value(centre + reach)) / 2;
  }
}
