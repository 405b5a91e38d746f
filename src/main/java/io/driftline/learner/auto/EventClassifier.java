package io.driftline.learner.auto;

import io.driftline.learner.auto.predictive.KeyHistory;

/** Says what an event seems to be, given the forecast that was just projected for it. */
final class EventClassifier {
  /** So few events cannot call any of them an outlier. */
  static final int NOVICE = 6;

  /** An event that is trusted less is an outlier, and one that is trusted more is believed. */
  static final double BELIEVED = 0.5;

  /** An outlier is taken for at most this many times the largest value that was believed. */
  static final double WILDEST = 10;

  // An early event that is this many widths off moves the level alone, and spoils no season.
  private static final double GROSS = 10;
  // Among zeros, a sale of up to this many usual sizes is no outlier.
  private static final double LARGEST_SALE = 10;
  // A lasting change by this factor, either way, is taken for a change of unit.
  private static final double NEW_UNIT = 20;
  // A forecast stands clear of zero at this many standard deviations.
  private static final double CLEAR = 3;

  enum Kind {
    /** Far off, in a key that was told to relearn: a new level, perhaps in a new unit. */
    BREAK,
    /** Early, and too large to be believed. */
    WILD,
    /** The first of a new level. */
    JUMP,
    /** A surprise that comes again at the same point of a season. */
    ROUTINE,
    /** No outlier, whatever its score: a sale among zeros, or a value that stands still. */
    PLAUSIBLE,
    /** Like the rest, and learnt as far as it is trusted. */
    ORDINARY
  }

  /** How many widths the event lay from the leading forecast, after {@link #classify}. */
  double error;

  private final KeyHistory history;
  private final Committee committee;
  private final Forecaster forecaster;
  private final LearntHolidays holidays;
  private final Jumps jumps;
  private final Recurrence recurrence;

  EventClassifier(
      KeyHistory history,
      Committee committee,
      Forecaster forecaster,
      LearntHolidays holidays,
      Jumps jumps,
      Recurrence recurrence) {
    this.history = history;
    this.committee = committee;
    this.forecaster = forecaster;
    this.holidays = holidays;
    this.jumps = jumps;
    this.recurrence = recurrence;
  }

  /** Also adds the event to the key's records of jumps and recurrences, so call it once. */
  Kind classify(double[] state, double y, double trust, boolean relearning) {
    Ensemble leader = committee.ensembles[forecaster.leader()];
    error = Math.abs(leader.errors.standardise(y));
    // Neither a sale among zeros nor the zero after it is a new level.
    boolean lump = history.sparse && (y == 0 || history.last == 0);
    boolean surprising =
        (error > Jumps.SURPRISE || trust < BELIEVED) && !lump && holidays.doubt == 0;
    double surprise = surprising ? (y - forecaster.mean()) / history.unit : 0;
    jumps.learn(state, (y - history.last) / history.unit, surprise, history.elapsed(state));
    // Where values stand still, one that is unchanged and yet a surprise is the model's own fault.
    boolean standsStill = jumps.last(state) && y == history.last;
    boolean recurs =
        recurrence.note(state, committee.design.turn, standsStill ? 0 : surprise)
            && !jumps.areCommon(state);
    boolean wild = Math.abs(y) > WILDEST * history.largest;
    boolean gross =
        history.events < 2 * NOVICE && history.events > 2 && surprising && error > GROSS;
    boolean moved = Math.abs(y - history.last) / history.unit > Math.abs(surprise) / 2;
    boolean jump = surprising && moved && !recurs && jumps.last(state);
    if (!lump && relearning && leader.isFar(y)) {
      return Kind.BREAK;
    }
    if (gross && wild) {
      return Kind.WILD;
    }
    if (gross || (jump && !wild)) {
      return Kind.JUMP;
    }
    if (recurs) {
      return Kind.ROUTINE;
    }
    boolean sale =
        history.sparse && y >= 0 && (history.size == 0 || y < LARGEST_SALE * history.size);
    return sale || standsStill ? Kind.PLAUSIBLE : Kind.ORDINARY;
  }

  /**
   * Whether a {@link Kind#BREAK} is a change of unit, by the ratio of its value to the forecast.
   */
  boolean isNewUnit(double y) {
    double factor = y / forecaster.mean();
    // Near zero a ratio says nothing: both sides must stand clear of the noise and of small counts.
    Ensemble raw = committee.ensembles[0];
    boolean smallCount =
        history.counts && KeyHistory.isCount(y) && Math.min(y, forecaster.mean()) < NEW_UNIT;
    boolean clear = raw.mean * raw.mean > CLEAR * CLEAR * raw.variance && factor > 0 && !smallCount;
    // The forecast may be what is off, so the values themselves must have changed as much.
    double change = Math.abs(y) / history.size;
    return clear
        && (Math.min(factor, 2 * change) > NEW_UNIT || Math.max(factor, change / 2) < 1 / NEW_UNIT);
  }
}
