package io.driftline.learner.auto.predictive;

/**
 * Between the data's units and one scale, for the key at hand. Beyond a few times the largest value
 * seen, the scale goes on as a straight line, so that the exponential blows up neither a tail nor a
 * long horizon. For a series of both signs, where ratios mean nothing, it is straight throughout.
 */
public final class Axis {
  private static final double HEADROOM = 2;

  public final Scale scale;

  private double unit = 1;
  private double bend;
  private double straightSlope;

  public Axis(Scale scale) {
    this.scale = scale;
  }

  public void prepare(KeyHistory history) {
    unit = history.unit;
    bend = HEADROOM * Math.max(1, history.largest / unit);
    straightSlope = history.pivot > 0 ? scale.slope(history.pivot) : 0;
  }

  /** The value that the filters learn from, which must not depend on the bend. */
  public double exact(double y) {
    return straightSlope > 0 ? straightSlope * y / unit : scale.apply(y / unit);
  }

  public double scaled(double y) {
    double beyond = Math.abs(y / unit) - bend;
    return beyond > 0 && straightSlope == 0
        ? Math.copySign(scale.apply(bend) + scale.slope(bend) * beyond, y)
        : exact(y);
  }

  /** The inverse of {@link #exact}. */
  public double exactValue(double scaled) {
    return unit * (straightSlope > 0 ? scaled / straightSlope : scale.invert(scaled));
  }

  /** The inverse of {@link #scaled}. */
  public double value(double scaled) {
    if (straightSlope > 0) {
      return unit * scaled / straightSlope;
    }
    double value = scale.invert(scaled);
    if (Math.abs(value) > bend) {
      double beyond = Math.abs(scaled) - scale.apply(bend);
      value = Math.copySign(bend + beyond / scale.slope(bend), scaled);
    }
    return unit * value;
  }

  /** The derivative of {@link #scaled}. */
  public double slope(double y) {
    double size = Math.abs(y / unit);
    return (straightSlope > 0 ? straightSlope : scale.slope(size < bend ? size : bend)) / unit;
  }

  /** The mean in the data's units, from the median there and the variance on this scale. */
  double mean(double median, double variance) {
    return straightSlope > 0
        ? median
        : median + Math.copySign(unit * scale.skew(median / unit, variance), median);
  }
}
