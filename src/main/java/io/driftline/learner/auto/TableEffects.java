package io.driftline.learner.auto;

import static io.driftline.math.SpecialFunctions.clamp;

import io.driftline.learner.auto.predictive.Axis;
import io.driftline.learner.auto.predictive.KeyHistory;
import io.driftline.learner.auto.predictive.Scale;
import io.driftline.learner.auto.season.Profile;
import io.driftline.learner.auto.tuning.Trait;

/**
 * Joins the seasonal tables to the ensembles. A key has one set of tables, on the square-root
 * scale, which lies between the other two. Each scale gets their effects in its own terms.
 */
final class TableEffects {
  // Keeps the tables' floats finite.
  private static final double LARGEST = 1e30;

  // A baseline lags if it is under this share of the last value, on the tables' scale.
  private static final double LAGGING = 0.7;

  final Profile profile;
  final Axis axis = new Axis(Scale.ROOT);

  /** How a Sunday differs from this day on each scale, after {@link #project}. */
  final double[] sundays;

  private final Ensemble[] ensembles;
  private final KeyHistory history;
  private final boolean[] awake;
  private final boolean holidays;

  TableEffects(Profile profile, Ensemble[] ensembles, KeyHistory history, boolean holidays) {
    this.holidays = holidays;
    this.profile = profile;
    this.ensembles = ensembles;
    this.history = history;
    sundays = new double[ensembles.length];
    awake = new boolean[profile.effects.length];
  }

  /** Few series follow the days of the month, so that table's factor starts from zero. */
  void begin(double[] state) {
    for (Ensemble ensemble : ensembles) {
      for (Member member : ensemble.members) {
        for (int table = 0; table < awake.length; table++) {
          member.setFactor(
              state,
              table,
              profile.isMain(table) ? member.candidate.dynamics.get(Trait.TABLE_FACTOR) : 0);
        }
      }
    }
  }

  boolean exist() {
    return awake.length > 0;
  }

  /** Sets each ensemble's effects. */
  void project(double[] state, double position) {
    if (!exist()) {
      return;
    }
    axis.prepare(history);
    profile.read(state, position);
    for (int table = 0; table < awake.length; table++) {
      double effect = profile.effects[table];
      double base = profile.base(state, table);
      double peak = Math.abs(value(base + effect));
      if (peak > history.largest && Math.abs(profile.sharp[table]) > Math.abs(effect) / 2) {
        // A routine's values were set aside until it was learnt, so they are not among those seen.
        history.largest = peak;
        for (Ensemble ensemble : ensembles) {
          ensemble.axis.prepare(history);
        }
      }
      // From a baseline that lags far below the series, a small effect would be a vast ratio.
      double lag =
          Math.max(
              0, LAGGING * profile.lastRest(state) - Math.max(0, profile.centre(state, table)));
      for (int scale = 0; scale < ensembles.length; scale++) {
        Axis own = ensembles[scale].axis;
        double from = own.scale == Scale.LOG ? base + lag : base;
        double stride = own.scale == Scale.ROOT ? 1 : stride(own, from, effect);
        ensembles[scale].effects[table] = stride * effect;
        ensembles[scale].faint[table] = stride * (effect - profile.sharp[table]);
        if (holidays && profile.isWeek(table)) {
          sundays[scale] = stride(own, from + effect, profile.sunday) * profile.sunday;
        }
      }
    }
  }

  /** The length on another scale of the tables' unit, over an effect that is added to a base. */
  private double stride(Axis other, double base, double effect) {
    double from = value(base);
    double to = value(base + effect);
    return Math.abs(to - from) > 1e-3 * (Math.abs(from) + history.unit)
        ? (other.exact(to) - other.exact(from)) / effect
        : other.slope(from) / axis.slope(from);
  }

  /** A response on the tables' scale, less an effect on another. */
  double rest(double y, Axis other, double explained) {
    if (!exist()) {
      return 0;
    }
    double rest = explained == 0 ? y : other.value(other.scaled(y) - explained);
    return clamp(axis.exact(history.sparse ? Math.max(0, rest) : rest), -LARGEST, LARGEST);
  }

  /**
   * Learns from a {@link #rest}, and the same without an outlier, after the ensembles. Returns
   * whether a table has woken whose edges may have passed for jumps; those of a month or a year are
   * too rare.
   */
  boolean learn(double[] state, double rest, double screened, double position) {
    for (int table = 0; table < awake.length; table++) {
      awake[table] = profile.isAwake(state, table);
    }
    profile.learn(state, rest, screened);
    boolean woken = false;
    for (int table = 0; table < awake.length; table++) {
      if (!awake[table] && profile.isAwake(state, table)) {
        woken |= profile.isEven(table);
        project(state, position);
        profile.wake(state, table);
        for (Ensemble ensemble : ensembles) {
          for (Member member : ensemble.members) {
            member.wake(state, table, ensemble.effects, ensemble.faint);
            if (profile.isMain(table)) {
              member.forgetWaves(state, profile.season(table));
            }
          }
        }
      }
    }
    return woken;
  }

  private double value(double scaled) {
    return axis.exactValue(history.nonNegative ? Math.max(0, scaled) : scaled);
  }
}
