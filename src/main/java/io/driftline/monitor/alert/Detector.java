package io.driftline.monitor.alert;

import io.driftline.family.Prediction;
import io.driftline.learner.Model;
import io.driftline.math.Normal;
import io.driftline.monitor.Alert;
import io.driftline.monitor.AlertSettings;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Judges each response against its prediction: whether it is an outlier or completes a shift,
 * whether that deserves an alert, and how the model should learn from it. Distances are normal
 * scores, so they mean the same for every family.
 */
public final class Detector {
  private static final int SIZE = Excursion.SIZE + Habits.SIZE;
  private static final double OUTLIER_RATE = 5e-5;
  // Beyond this an outlier is reported whatever the series' habits.
  private static final double CERTAIN = 5;

  private static final double SHIFT_SIZE = 1.5;
  private static final double SHIFT_EVIDENCE = 7.5;
  // So that by default it takes three events, however far out, to show a shift.
  private static final double MOST_PER_EVENT = 3;
  // A shift matters as much as an outlier this many times its size.
  private static final double SHIFT_WEIGHT = 1.5;
  private static final double DISTANCE_PER_USUAL_ERROR = 0.7;
  private static final double RAISED_FROM = 2;
  private static final double MOST_RAISE = 1.8;
  private static final double WHOLE_NUMBER_SLACK = 1;
  private static final double DOUBTFUL = 3;
  private static final double EVEN_ODDS = 3.9;

  private final AlertSettings settings;
  private final int responses;
  private final double sensitivity;
  private final double outlierDistance;
  private final double certainDistance;
  private final double shiftEvidence;
  private final Excursion incident = new Excursion();
  private final Habits habits = new Habits();

  public Detector(AlertSettings settings, Model model) {
    this.settings = settings;
    responses = model.responses();
    // With alerts switched off, the model still adapts as it would by default.
    sensitivity = settings.sensitivity() > 0 ? settings.sensitivity() : 1;
    double tail = OUTLIER_RATE * sensitivity / (2 * responses);
    outlierDistance = Normal.score(1 - tail, tail);
    certainDistance = Math.sqrt(CERTAIN * CERTAIN - 2 * Math.log(sensitivity));
    shiftEvidence = SHIFT_EVIDENCE - Math.log(sensitivity / responses);
  }

  /** A new key's memory: a run of floats for each response, and then one more float for each. */
  public float[] start() {
    return new float[responses * (SIZE + 1)];
  }

  /** Takes over a memory of another length: that of 0.1.0 lacks the last floats. */
  public float[] adopt(float[] stored) {
    return stored.length == responses * SIZE
        ? Arrays.copyOf(stored, responses * (SIZE + 1))
        : start();
  }

  /** Judges the entries of {@code y} that are present, and updates the key's memory. */
  public Verdict judge(float[] memory, double[] y, Prediction prediction) {
    Verdict verdict = Verdict.ORDINARY;
    boolean ongoing = false;
    for (int i = 0; i < responses; i++) {
      if (!Double.isNaN(y[i]) && !Double.isNaN(prediction.score[i])) {
        incident.load(memory, i * SIZE, responses * SIZE + i);
        habits.load(memory, i * SIZE + Excursion.SIZE);
        boolean known = incident.isOngoing();
        double expected =
            Double.isFinite(prediction.mean[i])
                ? prediction.mean[i]
                : (prediction.lower[i] + prediction.upper[i]) / 2;
        Verdict own =
            judgeEntry(
                y[i], expected, prediction.score[i], distance(y[i], expected, prediction, i));
        habits.note(y[i], expected);
        // The entries of one response share their incidents.
        ongoing |= known && own.finding() == null && incident.isOngoing();
        verdict = graver(verdict, own);
        incident.store(memory, i * SIZE, responses * SIZE + i);
        habits.store(memory, i * SIZE + Excursion.SIZE);
      }
    }
    return ongoing ? new Verdict(verdict.trust(), verdict.relearn(), null) : verdict;
  }

  private Verdict judgeEntry(double y, double expected, double score, double distance) {
    int side = score > 0 ? 1 : -1;

    if (distance > Excursion.UNUSUAL && incident.endsAt(y, expected, side)) {
      boolean wasShift = incident.close();
      return new Verdict(1, wasShift && settings.adapt(), null);
    }
    double pull = habits.isSettled() ? side * Math.min(distance, MOST_PER_EVENT) : 0;
    double evidence = incident.weigh(pull, SHIFT_SIZE);
    boolean shift = evidence > shiftEvidence;
    Verdict.Finding finding = null;
    if (shift || distance > outlierDistance) {
      // Size alone is weak evidence, except where a recent outlier has fattened the tails.
      boolean improbable = shift || Math.abs(score) > outlierDistance || incident.isRecent();
      boolean fresh = incident.enter(side, shift, expected);
      if (!incident.reported
          && isWanted(side, y - expected)
          && !habits.isWobble(y, expected, shift)
          && isNews(Math.abs(score), improbable, (shift ? SHIFT_WEIGHT : 1) * (y - expected))) {
        incident.reported = true;
        finding =
            new Verdict.Finding(
                shift ? Alert.Kind.SHIFT : Alert.Kind.OUTLIER,
                side > 0 ? Alert.Direction.UP : Alert.Direction.DOWN,
                shift ? evidence : distance,
                expected,
                y);
      }
      habits.noteIncident(y - expected, fresh);
    } else {
      incident.pass(side * distance);
      if (distance < DOUBTFUL) {
        return Verdict.ORDINARY;
      }
    }
    boolean adapt = settings.adapt();
    return new Verdict(adapt && !shift ? trust(distance) : 1, adapt && shift, finding);
  }

  /**
   * A prediction that hedges with heavy tails finds little surprising, so sheer size counts too.
   */
  private double distance(double y, double expected, Prediction prediction, int entry) {
    double score = Math.abs(prediction.score[entry]);
    if (score < RAISED_FROM || !(habits.usualError() > 0)) {
      return score;
    }
    double halfWidth = (prediction.upper[entry] - prediction.lower[entry]) / 2;
    double usual = habits.usualError();
    if (incident.followsShift()) {
      // The errors may now be of another size, which the model learns sooner.
      double tail = (1 - prediction.level) / 2;
      usual = Math.max(usual, halfWidth / Normal.score(1 - tail, tail));
    }
    // Larger errors are to be expected on the long side of a skewed prediction.
    double arm =
        y > expected ? prediction.upper[entry] - expected : expected - prediction.lower[entry];
    double skew = arm > halfWidth && halfWidth > 0 ? Math.min(2, arm / halfWidth) : 1;
    double yardstick = Math.hypot(skew * usual, y == Math.rint(y) ? WHOLE_NUMBER_SLACK : 0);
    double bySize = DISTANCE_PER_USUAL_ERROR * Math.abs(y - expected) / yardstick;
    return bySize > score ? Math.min(score + MOST_RAISE, bySize) : score;
  }

  private boolean isWanted(int side, double error) {
    AlertSettings.Direction unwanted =
        side > 0 ? AlertSettings.Direction.DOWN : AlertSettings.Direction.UP;
    return settings.sensitivity() > 0
        && settings.direction() != unwanted
        && Math.abs(error) >= settings.minSize();
  }

  private boolean isNews(double score, boolean improbable, double error) {
    return score > certainDistance
        || (improbable && habits.isCalm(sensitivity))
        || habits.standsOut(error, sensitivity);
  }

  /** The chance that the event is no outlier, if outliers fall anywhere with equal density. */
  private static double trust(double distance) {
    return 1 / (1 + Math.exp((distance * distance - EVEN_ODDS * EVEN_ODDS) / 2));
  }

  private static Verdict graver(Verdict one, Verdict other) {
    if (one.equals(Verdict.ORDINARY)) {
      return other;
    }
    boolean relearn = one.relearn() || other.relearn();
    return new Verdict(
        relearn ? 1 : Math.min(one.trust(), other.trust()),
        relearn,
        stronger(one.finding(), other.finding()));
  }

  private static Verdict.@Nullable Finding stronger(
      Verdict.@Nullable Finding one, Verdict.@Nullable Finding other) {
    return one == null || (other != null && other.score() > one.score()) ? other : one;
  }
}
