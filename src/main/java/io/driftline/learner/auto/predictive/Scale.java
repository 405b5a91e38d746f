package io.driftline.learner.auto.predictive;

/** A scale on which the series may be additive. Each is odd, increasing and has slope 1 at 0. */
public enum Scale {
  RAW,
  ROOT,
  LOG;

  public double apply(double value) {
    double size = Math.abs(value);
    return switch (this) {
      case RAW -> value;
      case ROOT -> 2 * value / (Math.sqrt(size + 1) + 1);
      case LOG -> Math.copySign(Math.log(1 + size), value);
    };
  }

  public double invert(double scaled) {
    double size = Math.abs(scaled);
    return switch (this) {
      case RAW -> scaled;
      case ROOT -> scaled * (1 + size / 4);
      case LOG -> Math.copySign(Math.exp(Math.min(size, 500)) - 1, scaled);
    };
  }

  /** The derivative of {@link #apply}. */
  public double slope(double value) {
    return switch (this) {
      case RAW -> 1;
      case ROOT -> 1 / Math.sqrt(Math.abs(value) + 1);
      case LOG -> 1 / (Math.abs(value) + 1);
    };
  }

  /**
   * How far the mean lies beyond the median, to second order. A vague forecast is not moved far by
   * its upper tail alone.
   */
  double skew(double median, double variance) {
    double size = Math.abs(median) + 1;
    return switch (this) {
      case RAW -> 0;
      case ROOT -> Math.min(variance, size) / 4;
      case LOG -> size * Math.min(variance, 1) / 2;
    };
  }
}
