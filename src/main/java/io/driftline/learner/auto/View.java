package io.driftline.learner.auto;

import org.jspecify.annotations.Nullable;

/** The series as seen on one scale: an average of the candidates, corrected and calibrated. */
final class View implements Forecaster {
  static final double MEAN_SHARE = 1;

  final Ensemble ensemble;

  private final Scale scale;
  private final Design design;
  private final @Nullable Profile profile;
  private final Echo echo;
  private final Volatility volatility;
  private final Moment now;
  private double offset;
  private double centre;

  View(
      Scale scale,
      Design design,
      Filter[] filters,
      @Nullable Profile profile,
      Moment now,
      Slots slots) {
    this.scale = scale;
    this.design = design;
    this.profile = profile;
    this.now = now;
    ensemble = new Ensemble(design, filters, slots);
    echo = new Echo(slots);
    volatility = new Volatility(design, slots);
  }

  /** Reads the candidates' weights and noises. */
  void weigh(double[] state) {
    double last = now.last / now.unit;
    double size = (last == 0 ? 1 : Math.abs(last)) * scale.slope(last);
    ensemble.weigh(state, size, now.events);
  }

  void project(double[] state) {
    weigh(state);
    ensemble.project(state);
    echo.project(state, now);
    offset = profile == null ? 0 : profile.read(state);
    centre = ensemble.mean + offset + echo.correction;
    volatility.project(state, ensemble.variance * echo.remaining, ensemble.evidence, now);
  }

  /** Moves the forecast from one value in the data's units to another. */
  void move(double[] state, double from, double to) {
    ensemble.shift(state, scaled(to) - scaled(from));
  }

  /** Learns from the event, after {@link #project}. */
  void learn(double[] state) {
    double value = scaled(now.y);
    double rounding = rounding();
    if (profile != null) {
      double explained = 0;
      for (int i = 0; i < ensemble.shares.length; i++) {
        explained +=
            ensemble.shares[i] * ensemble.sum(state, i, design.row, Design.MOVING, design.size);
      }
      profile.learn(state, value - explained, now);
    }
    if (ensemble.evidence > 2) {
      double deviation = Math.sqrt(volatility.deviation * volatility.deviation + rounding);
      echo.learn(state, value - offset - ensemble.mean, deviation, now);
      if (!now.reopened) {
        volatility.learn(state, value - centre, rounding, now);
      }
    }
    ensemble.learn(state, value - offset, rounding, now);
  }

  /** The event's squared error, in variances. */
  double surprise() {
    double error = scaled(now.y) - centre;
    return error * error / (volatility.deviation * volatility.deviation + rounding());
  }

  /** The variance that rounding to whole numbers stands for. */
  private double rounding() {
    double step = now.counts ? scale.slope(scale.invert(centre)) / now.unit : 0;
    return step * step / 12;
  }

  /** The variance of the signal in the data's units. */
  double signalVariance() {
    double stretch = now.unit / scale.slope(scale.invert(centre));
    return ensemble.signalVariance * stretch * stretch;
  }

  @Override
  public double mean() {
    return now.unit * scale.mean(centre, MEAN_SHARE * volatility.deviation);
  }

  @Override
  public double beyond(double y, int side) {
    double error = scaled(y) - centre;
    return StudentT.above(volatility.freedom, side * error / width(error));
  }

  @Override
  public double edge(int side) {
    double reach = StudentT.upperQuantile(volatility.freedom) * width(side);
    return now.unit * scale.invert(centre + side * reach);
  }

  @Override
  public double logLikelihood(double y) {
    double error = scaled(y) - centre;
    double perUnit = scale.slope(y / now.unit) / (now.unit * width(error));
    // Where whole numbers lie close together, the mass is the density.
    if (now.counts && Support.isCount(y) && (y == 0 || perUnit > 0.02)) {
      int side = error > 0 && y > 0 ? 1 : -1;
      double outer = y == 0 ? 0 : beyond(y + side * 0.5, side);
      return Math.log(Math.max(Double.MIN_NORMAL, beyond(y - side * 0.5, side) - outer));
    }
    return StudentT.logDensity(volatility.freedom, error / width(error)) + Math.log(perUnit);
  }

  private double width(double side) {
    return side < 0 ? volatility.lowerScale : volatility.upperScale;
  }

  private double scaled(double y) {
    return scale.apply(y / now.unit);
  }
}
