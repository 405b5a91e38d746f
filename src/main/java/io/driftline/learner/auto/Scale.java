package io.driftline.learner.auto;

/** A scale on which the series may be additive. Each is odd, increasing and has slope 1 at 0. */
enum Scale {
  RAW,
  ROOT,
  LOG;

  double apply(double value) {
    double size = Math.abs(value);
    return switch (this) {
      case RAW -> value;
      case ROOT -> 2 * value / (Math.sqrt(size + 1) + 1);
      case LOG -> Math.copySign(Math.log1p(size), value);
    };
  }

  double invert(double scaled) {
    double size = Math.abs(scaled);
    return switch (this) {
      case RAW -> scaled;
      case ROOT -> scaled * (1 + size / 4);
      case LOG -> Math.copySign(Math.expm1(size), scaled);
    };
  }

  /** The derivative of {@link #apply}. */
  double slope(double value) {
    return switch (this) {
      case RAW -> 1;
      case ROOT -> 1 / Math.sqrt(Math.abs(value) + 1);
      case LOG -> 1 / (Math.abs(value) + 1);
    };
  }
}
