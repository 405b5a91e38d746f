package io.driftline.learner.auto;

import io.driftline.learner.SlotAllocator;
import org.jspecify.annotations.Nullable;

/** The series as seen on one scale: an average of the candidates, corrected and calibrated. */
final class View implements Forecaster {
  // A series without noise is still not forecast more finely than this share of its changes.
  private static final double RESOLUTION = 3e-3;
  private static final double SPARSE_DIVISOR = 4;

  final Ensemble ensemble;

  private final Axis axis;
  private final Design design;
  private final @Nullable Profile profile;
  private final ResidualAutocorrelation echo;
  private final Volatility volatility;
  private final Moment now;
  private double offset;
  private double centre;
  // The length of one of the data's units on this scale, at the centre.
  private double stride;

  View(
      Scale scale,
      Design design,
      Filter[] filters,
      @Nullable Profile profile,
      Moment now,
      SlotAllocator slots) {
    this.design = design;
    this.profile = profile;
    this.now = now;
    axis = new Axis(scale);
    ensemble = new Ensemble(design, filters, slots);
    echo = new ResidualAutocorrelation(slots);
    volatility = new Volatility(design, slots);
  }

  /** Reads the candidates' weights and noises. */
  void weigh(double[] state) {
    axis.prepare(now);
    double size = (now.last == 0 ? now.unit : Math.abs(now.last)) * axis.slope(now.last);
    ensemble.weigh(state, size, now.events);
  }

  void project(double[] state) {
    weigh(state);
    ensemble.project(state);
    echo.project(state, now);
    offset = profile == null ? 0 : profile.read(state);
    centre = ensemble.mean + offset + echo.correction;
    stride = axis.slope(axis.value(centre));
    double finest = RESOLUTION * now.change * stride;
    double variance = Math.max(ensemble.variance * echo.remaining, finest * finest);
    volatility.project(state, variance, ensemble.evidence, now);
  }

  /** Moves the forecast from one value in the data's units to another. */
  void move(double[] state, double from, double to) {
    axis.prepare(now);
    ensemble.shift(state, axis.exact(to) - axis.exact(from));
  }

  /** Learns from the event, after {@link #project}. */
  void learn(double[] state) {
    double value = axis.exact(now.y);
    double rounding = rounding();
    if (profile != null) {
      profile.learn(state, value - ensemble.explained(state, design.row), now);
    }
    boolean subsided = false;
    if (ensemble.evidence > 2) {
      echo.learn(state, value - offset - ensemble.mean, Math.sqrt(variance()), now);
      subsided = !now.reopened && volatility.learn(state, value - centre, rounding, now);
    }
    ensemble.learn(state, value - offset, rounding, now);
    if (subsided) {
      ensemble.doubtNoise(state);
    }
  }

  /** The event's squared error, in variances. */
  double surprise() {
    double error = axis.exact(now.y) - centre;
    return error * error / variance();
  }

  /** The variance of the signal in the data's units. */
  double signalVariance() {
    return ensemble.signalVariance / stride / stride;
  }

  @Override
  public double mean() {
    return axis.mean(centre, volatility.deviation);
  }

  @Override
  public double beyond(double y, int side) {
    double error = axis.scaled(y) - centre;
    return EvenT.above(volatility.freedom, side * error / width(error));
  }

  @Override
  public double edge(int side) {
    return axis.value(centre + side * EvenT.upperQuantile(volatility.freedom) * width(side));
  }

  @Override
  public double logLikelihood(double y) {
    double error = axis.scaled(y) - centre;
    double perUnit = axis.slope(y) / width(error);
    if (now.sparse && y == 0 && !now.counts) {
      return Math.log(Math.max(Double.MIN_NORMAL, beyond(0, -1)));
    }
    // Where whole numbers lie close together, the mass is the density.
    if (now.counts && ObservedSupport.isCount(y) && (y == 0 || perUnit > 0.02)) {
      int side = error > 0 && y > 0 ? 1 : -1;
      double outer = y == 0 ? 0 : beyond(y + side * 0.5, side);
      return Math.log(Math.max(Double.MIN_NORMAL, beyond(y - side * 0.5, side) - outer));
    }
    return EvenT.logDensity(volatility.freedom, error / width(error)) + Math.log(perUnit);
  }

  /** The variance that the lumpiness of the values stands for. */
  private double rounding() {
    return now.grain * stride * now.grain * stride / (now.sparse ? SPARSE_DIVISOR : 12);
  }

  private double variance() {
    return volatility.deviation * volatility.deviation + rounding();
  }

  private double width(double side) {
    return side < 0 ? volatility.lowerScale : volatility.upperScale;
  }
}
